"""Small made-up copies of real files that were once misread or refused."""

from pathlib import Path

import pytest
from pytest import approx

from etl.errors import InputError
from tests.support.commands import pvcost_command
from tests.support.reading import notes, refusal, summary
from tests.support.warehouses import built, load_into, one, unbuilt

CASES = Path(__file__).with_name("cases")
A, IN_DOLLARS = {"firm": "A"}, {"firm": "A", "unit": "USD"}
CPI = {"series": "cpi", "unit": "index"}
CAPACITY = {"series": "cumulative_capacity", "unit": "MW"}
SILICON = {"series": "polysilicon_price", "region": "N", "unit": "USD/kg"}
MODULES = {"series": "module_price", "unit": "USD/W"}
TWO_YEARS = "A revenue USD: 2023=800000000 2024=900000000"
REVENUE = "A revenue CNY: 2023=6450000000 2024=8100000000"


@pytest.mark.parametrize(
    ("name", "options", "stored"),
    [
        (
            "52-week-dates-shifted/years.csv",
            IN_DOLLARS,
            "2020=630000000 2021=720000000 2022=810000000",
        ),
        (
            "52-week-dates-shifted/quarters.csv",
            IN_DOLLARS,
            "2023Q1=210000000 2023Q2=220000000 2023Q3=230000000",
        ),
        ("52-week-dates-shifted/mixed.csv", A, "2021=720000000 2022=810000000 2023=900000000"),
        ("annual-pink-sheet/a.xlsx", {}, "silver_price World USD/troy_oz: 2022=21.5 2023=23.5"),
        ("annual-pink-sheet/a.xlsx", {"price_year": 2010}, "USD/troy_oz: 2022=21.5 2023=23.5"),
        (
            "cash-flow-change-as-inventory/balance.csv",
            A,
            "inventory USD: 2022=122000000 2023=110000000",
        ),
        (
            "cash-flow-change-as-inventory/cashflow.csv",
            A,
            "depreciation USD: 2022=41000000 2023=45000000",
        ),
        (
            "cash-flow-change-as-inventory/negative.csv",
            A,
            "depreciation USD: 2022=41000000 2023=45000000",
        ),
        ("columns-become-regions/months.csv", CPI | {"region": "N"}, "2023-03=150.3 2023-04=151.1"),
        (
            "columns-become-regions/hilo.csv",
            MODULES | {"region": "China"},
            "2024-10=0.099 2024-11=0.095",
        ),
        ("constant-money-missed/a.csv", {"region": "India"}, "USD/W 2020: 2011=1.3 2012=0.9"),
        ("constant-money-missed/b.csv", {"region": "Chile"}, "USD/W 2018: 2011=1.3 2012=0.9"),
        (
            "constant-money-missed/c.csv",
            {},
            "2015: 2011=1.3; module_price Peru USD/W 2020: 2012=0.9",
        ),
        (
            "constant-money-missed/d.csv",
            {"series": "system_price", "region": "N"},
            "USD/kW 2022: 2011=1300 2012=900",
        ),
        (
            "corner-cell-year/a.csv",
            {"region": "China"},
            "CNY/W: 2017=3.1 2018=2.2 2019=1.8 2020=1.6",
        ),
        ("corner-cell-year/b.csv", A | {"unit": "USD million"}, TWO_YEARS),
        (
            "fred-cpiaucsl/a.csv",
            {},
            "cpi United States index: 2024-01=309.1 2024-02=310.4 2024-03=311.6",
        ),
        ("fred-cpiaucsl/a.csv", CPI | {"region": "United States"}, "2024-03=311.6"),
        ("half-years-as-quarters/a.csv", IN_DOLLARS, "2024H1=440000000 2024H2=460000000"),
        ("no-period-heading/a.csv", SILICON, "USD/kg: 2001=40 2002=38"),
        ("no-period-heading/b.csv", SILICON, "USD/kg: 2001=40 2002=38"),
        ("no-period-heading/c.csv", {"region": "N"}, "USD/kg: 2001=40 2002=38"),
        (
            "no-way-to-pick-a-column/a.csv",
            CPI | {"region": "N"},
            "index: 2024-01=120.1 2024-02=120.6",
        ),
        ("no-way-to-pick-a-column/b.csv", {}, "USD/W 2019: 2018=0.44 2019=0.39"),
        ("owid-price-column-dropped/b.csv", {"price_year": 2015}, "USD/W 2015: 2014=0.8 2015=0.7"),
        (
            "region-headings/a.csv",
            {},
            "Norland MW: 2021=4900; cumulative_capacity Sudland MW: 2021=700",
        ),
        ("region-headings/b.csv", CPI, "cpi Norland index: 2021=110 2022=115"),
        (
            "region-spellings/a.csv",
            {},
            "China USD/W: 2023=0.15; module_price United States USD/W: 2023=0.3; module_price "
            "World USD/W: 2023=0.2",
        ),
        ("title-multiplier-dropped/a.csv", A, REVENUE),
        ("title-multiplier-dropped/b.csv", A, REVENUE),
        ("title-multiplier-dropped/c.csv", {"region": "China"}, "CNY/kg: 2023=110 2024=45"),
        ("title-multiplier-dropped/d.csv", A | {"unit": "INR"}, REVENUE.replace("CNY", "INR")),
        ("trailing-tab-lines/a.csv", A, "A revenue CNY: 2022=5100000000 2023=6450000000"),
        ("trailing-tab-lines/b.csv", A, "A revenue CNY: 2022=800000000 2023=900000000"),
        ("ttm-or-estimate-columns/a.csv", IN_DOLLARS, "revenue USD: 2022=800000000 2023=900000000"),
        ("ttm-or-estimate-columns/b.csv", A, TWO_YEARS),
        ("ttm-or-estimate-columns/c.csv", A, TWO_YEARS),
        ("ttm-or-estimate-columns/d.csv", A | {"grain": "year"}, TWO_YEARS),
        ("workbook-other-sheets/a.xlsx", A, "A revenue USD: 2022=800000000 2023=900000000"),
        ("xlsx-zip-timestamp/a.xlsx", {"region": "N"}, "=0.15"),
        (
            "year-to-date-as-quarters/a.csv",
            A | {"year_to_date": True},
            "2023=900000000 2023Q1=200000000 2023Q2=220000000 2023Q3=230000000 2023Q4=250000000 "
            "2024Q1=210000000 2024Q2=230000000",
        ),
        (
            "zeros-dots-and-extra-columns/zeros.csv",
            CAPACITY,
            "Norland MW: 2002=12; cumulative_capacity Sudland MW: 2000=3 2001=5 2002=9",
        ),
        ("zeros-dots-and-extra-columns/colon.csv", CPI, "Norland index: 2001=101 2002=103"),
        (
            "zeros-dots-and-extra-columns/growth.csv",
            CAPACITY,
            "Norland MW: 2021=900 2022=1200 2023=1500",
        ),
    ],
    ids=lambda value: value if "/" in value and "." in value and ":" not in value else "",
)
def test_what_is_stored(name, options, stored):
    assert summary(CASES / name, **options).endswith(stored)


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        ("columns-become-regions/months.csv", CPI, "--region REGION"),
        ("columns-become-regions/hilo.csv", MODULES, "--region REGION"),
        (
            "workbook-other-sheets/b.xlsx",
            MODULES | {"region": "N"},
            "Daily, line 2: module_price N 2024-06 is also in b.xlsx, sheet Monthly",
        ),
        ("year-to-date-as-quarters/a.csv", A, "--firm A --year-to-date"),
    ],
)
def test_what_is_asked(name, options, words):
    assert words in refusal(CASES / name, **options)


@pytest.mark.parametrize(
    ("name", "options", "left_out"),
    [
        ("cash-flow-change-as-inventory/cashflow.csv", A, "cash flow statement: Inventories."),
        ("owid-price-column-dropped/a.csv", {"price_year": 2019}, ": Unit cost."),
        ("ttm-or-estimate-columns/a.csv", IN_DOLLARS, "twelve months: ttm."),
        ("ttm-or-estimate-columns/b.csv", A, "estimates: 2025E."),
        ("workbook-other-sheets/a.xlsx", A, ": Cover."),
        ("zeros-dots-and-extra-columns/growth.csv", CAPACITY, ": 2013-23; Share."),
    ],
)
def test_what_is_left_out_is_named(name, options, left_out):
    assert left_out in notes(CASES / name, **options)


def test_every_usual_line_of_an_income_statement_is_read():
    stored = summary(CASES / "statement-labels/a.csv", **A)
    items = "cogs general_admin gross_profit operating_income rd revenue selling"
    assert [part.split()[1] for part in stored.split("; ")] == items.split()
    assert "selling USD: 2022=40000000" in stored


def test_an_outlook_is_not_stored():
    text = (
        (CASES / "outlook-used-as-history/a.csv")
        .read_text()
        .replace("2027", "2127")
        .replace("2030", "2130")
    )
    assert summary(text, region="World").endswith("USD/W: 2025=0.1 2026=0.095")
    assert "not begun: 2127; 2130." in notes(text, region="World")


@pytest.mark.parametrize("name", ["a.csv", "b.csv"])
def test_rates_of_inflation_are_not_linked_as_an_index(name):
    with pytest.raises(InputError, match=r"rates? of change"):
        load_into(unbuilt(bundled=True), CASES / "inflation-rate-linked-as-cpi" / name)


def test_price_records_keep_to_lbnls_own_sample():
    loaded = load_into(connection := unbuilt(bundled=True), CASES / "records-with-batteries/a.csv")
    assert "1 owned by a third party; 3 with a battery" in " ".join(loaded.notes)
    row = one(built(connection), "(select avg(price_usd_per_w) as price from raw.price_records)")
    assert row.price == approx(3.3)


@pytest.mark.parametrize(
    ("name", "options", "code", "words"),
    [
        ("corner-cell-year/a.csv", [], 0, "from 4 prices"),
        (
            "corner-cell-year/a.csv",
            ["--price", "Module price (RMB/W)", "--experience", "Cumulative capacity (GW)"],
            0,
            "from 4 prices",
        ),
        ("driver-headline-rate/a.csv", ["--driver", "Silicon"], 0, "19.9% with Silicon held fixed"),
        ("fit-pools-two-firms/a.csv", [], 1, "(Alder, Birch). Pass --entity"),
        ("fit-pools-two-firms/a.csv", ["--entity", "Birch"], 0, "Learning rate 13.0%"),
    ],
)
def test_fit_reads_them_too(name, options, code, words):
    result = pvcost_command("fit", CASES / name, *options)
    assert (result.exit_code, words in result.output) == (code, True), result.output
