"""What the guards stop, and what they must let through. All new figures here are made up."""

import csv

import pytest
from pytest import approx

from etl.errors import InputError
from etl.store import bundled as bundled_files
from tests.support.files import firm_csv, market_csv
from tests.support.reading import workbook
from tests.support.warehouses import built, load_into, one, unbuilt

YUAN = {"series": "exchange_rate", "region": "China"}
EUROSTAT = "DATAFLOW,LAST UPDATE,freq,unit,coicop18,geo,TIME_PERIOD,OBS_VALUE\n"


@pytest.fixture(scope="module")
def _bundled_rows():
    return unbuilt(bundled=True)


@pytest.fixture
def warehouse(_bundled_rows):
    _bundled_rows.begin()
    yield _bundled_rows
    _bundled_rows.rollback()


def market(*lines, source=""):
    return market_csv(*(f"{line},,{source}" for line in lines))


def firms(*lines):
    return firm_csv(*(f"{line}," for line in lines))


def hicp(*rows):
    return EUROSTAT + "".join(f"ESTAT:PRC_HICP_MINR(1.0),02/12/26,M,I25,{row}\n" for row in rows)


def refusal(warehouse, content, **options):
    with pytest.raises(InputError) as raised:
        load_into(warehouse, content, **options)
    return raised.value


def asked(error):
    return [(ask.option, ask.value) for ask in error.asks]


def first_values(loaded):
    return {series.name: series.first_value for series in loaded.series}


@pytest.mark.parametrize(
    "content",
    [
        market("module_price,China,2026-12,0.75,USD/W"),
        market("module_price,China,2024,85,CNY/W"),
        market("module_price,Chile,2024,14,USD/W"),
        market("polysilicon_price,World,2025Q1,0.006,USD/kg"),
        market("module_efficiency,World,2024,0.22,percent"),
        market("cumulative_capacity,Germany,2023-06,74,MW"),
        market("exchange_rate,India,2026-07,160,INR/USD"),
        market("cpi,Germany,2026-01,102,index"),
        market("cpi,Germany,2026,160,index"),
        firms("JKS,2024,revenue,92,million CNY"),
        firms("JKS,2026Q1,shipments_module,14,MW"),
        firms("LONGI,2024,revenue,826,billion CNY"),
        firms("JKS,2024,cogs,0,million CNY"),
    ],
)
def test_a_figure_that_does_not_fit_the_record_needs_force(warehouse, content):
    assert ("force", True) in asked(refusal(warehouse, content))
    assert load_into(warehouse, content, force=True).rows_read == 1


@pytest.mark.parametrize(
    "content",
    [
        market("module_price,China,2026-12,0.04,USD/W"),
        market("polysilicon_price,China,2026-12,130,CNY/kg"),
        market("module_price,World,1975,22,USD/W"),
        market("exchange_rate,Euro area,2022-09,0.99,USD/EUR"),
        market("exchange_rate,Germany,2026-12,0.86,EUR/USD"),
        market("exchange_rate,China,1985,2.94,CNY/USD"),
        market("cpi,Germany,2026,131,index"),
        market("module_price,Indiana,2024,0.3,USD/W"),
        firms("JKS,2026Q1,revenue,1700,million USD"),
        firms("Alder Solar,2024,revenue,9,million USD", "Alder Solar,2024,rd,0,million USD"),
        firms("JKS,2024,capex,0,million CNY"),
    ],
)
def test_crashes_spikes_revisions_and_true_zeros_pass(warehouse, content):
    assert load_into(warehouse, content).rows_read == content.strip().count("\n")


@pytest.mark.parametrize("name", ["market.csv", "firm_figures.csv"])
def test_real_history_passes_when_it_comes_year_by_year(name):
    with (bundled_files.FOLDER / name).open(encoding="utf-8") as file:
        header, *rows = csv.reader(file)
    at, warehouse, read = header.index("period"), unbuilt(), 0
    for year in sorted({row[at][:4] for row in rows}):
        lines = [",".join(row) for row in [header, *rows] if row[at][:4] in (year, "peri")]
        read += load_into(warehouse, "\n".join(lines), year_to_date=False).rows_read
    assert read == len(rows)


@pytest.mark.parametrize(
    ("rate", "unit", "rightly"),
    [
        (7.17, "USD/CNY", "CNY/USD"),
        (1 / 7.17, "CNY/USD", "USD/CNY"),
        (717, "CNY/USD", "CNY/100 USD"),
        (100 / 7.17, "USD/CNY", "USD/100 CNY"),
    ],
)
def test_a_misquoted_monthly_rate_is_told_its_unit(warehouse, rate, unit, rightly):
    content = f"Month,Value\n2024-01,{rate:.5f}\n"
    assert asked(refusal(warehouse, content, unit=unit, **YUAN)) == [("unit", rightly)]
    (stored,) = load_into(warehouse, content, unit=rightly, **YUAN).series
    assert max(stored.first_value, 1 / stored.first_value) == approx(7.17, rel=1e-3)


def test_price_records_in_cents_are_refused(warehouse):
    content = "date,price\n2024-01-05,12\n2024-02-05,13\n"
    said = {"records": True, "series": "module_price", "region": "China"}
    assert asked(refusal(warehouse, content, unit="USD/W", **said)) == [("force", True)]
    assert load_into(warehouse, content, unit="US cents/W", **said).rows_read == 2


def test_a_new_month_of_the_euro_upside_down_is_refused(warehouse):
    error = refusal(warehouse, market("exchange_rate,Euro area,2026-12,1.16,EUR/USD"))
    assert asked(error) == [("unit", "USD/EUR")]


def test_one_unit_serves_one_country_and_no_other_converts_its_currency(warehouse):
    content = "Year,Country,Exchange rate\n2024,Australia,1.52\n2024,China,7.2\n"
    assert ("where", "country=China") in asked(refusal(warehouse, content, unit="CNY/USD"))
    load_into(warehouse, content, unit="CNY/USD", force=True)
    load_into(warehouse, market("exchange_rate,Germany,2024,1.09,USD/EUR"))
    built(warehouse)
    rates = {
        currency: one(warehouse, "mart.exchange_rates", currency=currency, period="2024")
        for currency in ("CNY", "EUR")
    }
    assert (rates["CNY"].usd_per_unit, rates["EUR"].usd_per_unit) == approx((1 / 7.2, 1.09))


def test_a_users_forced_figure_does_not_hold_up_a_publisher(warehouse):
    load_into(warehouse, market("module_price,China,2026-12,9,USD/W"), force=True)
    ember = "Date,Commodity type,Commodity price,Price unit\n2026-12-01,Panels,0.1,USD/W\n"
    assert load_into(warehouse, ember).rows_read == 1


def test_an_index_is_linked_by_the_base_that_its_file_states(warehouse):
    loaded = load_into(warehouse, hicp("TOTAL,DE,2026-01,102", "NRG,DE,2026-01,130"))
    assert first_values(loaded) == {"cpi Germany": approx(102 * 1.219)}


def test_a_sub_index_is_no_cpi(warehouse):
    content = hicp("NRG,FR,2026-01,110")
    assert asked(refusal(warehouse, content)) == [("series", "hicp_nrg")]
    destatis = (
        "statistics_code;time;1_variable_attribute_code;2_variable_attribute_code;value;"
        "value_unit;value_variable_code\n61111;2021;DG;CC13-045;103,1;2020=100;PREIS1\n"
    )
    assert "not Germany's consumer price index" in refusal(warehouse, destatis).problem


def test_capacity_under_a_short_heading_is_no_levelised_cost(warehouse):
    content = "Entity,Code,Year,solar_photovoltaic\nChile,CHL,2023,{}\n"
    assert refusal(warehouse, content.format(8500), price_year=2024).asks[0].option == "series"
    loaded = load_into(warehouse, content.format(0.04), price_year=2024)
    assert first_values(loaded) == {"utility_lcoe Chile": 0.04}


@pytest.mark.parametrize("year_end", ["--09-30", "--10-02"])
def test_a_cover_page_gives_the_fiscal_year(warehouse, year_end):
    cover = [["Entity Registrant Name", "Alder"], ["Current Fiscal Year End Date", year_end]]
    income = [
        ["Statements of Operations - USD ($) $ in Millions", "3 Months Ended"],
        ["", "Mar. 31, 2025"],
        ["Net sales", 200],
    ]
    load_into(warehouse, workbook(Cover=cover, Income=income), "Financial_Report.xlsx")
    assert one(warehouse, "raw.firms", firm="Alder").fiscal_year_end == 9


@pytest.mark.parametrize(
    ("figures", "kept"),
    [
        ({"revenue": 900, "cogs": 0, "gross_profit": 0, "rd": 0}, {"revenue", "rd"}),
        ({"revenue": 900, "cogs": 0, "gross_profit": 900}, {"revenue"}),
        ({"revenue": 900, "cogs": 700, "gross_profit": 0}, {"revenue", "cogs"}),
        ({"revenue": 900, "cogs": 900, "gross_profit": 0}, {"revenue", "cogs", "gross_profit"}),
        ({"revenue": 0, "cogs": 700}, {"cogs"}),
    ],
)
def test_zeros_that_mean_missing_are_left_out(warehouse, figures, kept):
    lines = (f"Alder,2024,{item},{value},million USD" for item, value in figures.items())
    assert set(first_values(load_into(warehouse, firms(*lines)))) == {f"Alder {at}" for at in kept}


def prices(months, source=""):
    return market(*(f"module_price,China,2024-{at:02},0.2,USD/W" for at in months), source=source)


@pytest.mark.parametrize("content", [prices([1, 5, 11], "orders"), prices([1, 2, 3])])
def test_prices_that_would_displace_a_benchmark_say_so(warehouse, content):
    error = refusal(warehouse, content)
    assert "in 3 periods from 2024-01" in error.problem
    assert asked(error) == [("purchases", True), ("force", True)]


def test_a_named_sources_own_run_of_prices_outranks_the_benchmark_with_a_note(warehouse):
    (note,) = load_into(warehouse, prices([1, 2, 3], "broker")).notes
    assert "displaces module_price for China" in note


@pytest.mark.parametrize(
    ("name", "firm"),
    [("Jinko", "JKS"), ("Trina", "TSL"), ("Canadain Solar Inc.", "CSIQ"), ("Tongwie", "TONGWEI")],
)
def test_a_name_near_a_known_firms_is_a_question(warehouse, name, firm):
    content = firms(f"{name},2024,rd,500,million CNY")
    asks = asked(refusal(warehouse, content))
    assert (asks[0], asks[-1]) == (("names", f"{name}={firm}"), ("names", f"{name}={name}"))
    for stored in (firm, name):
        loaded = load_into(warehouse, content, names={name: stored})
        assert list(first_values(loaded)) == [f"{stored} rd"]


@pytest.mark.parametrize("code", ["601012", "601012.SH", "sh601012"])
def test_a_stock_code_stays_as_it_is_and_a_note_names_its_firm(warehouse, code):
    loaded = load_into(warehouse, firms(f"{code},2024,rd,1.9,billion CNY"))
    assert list(first_values(loaded)) == [f"{code} rd"]
    assert f'--name "{code}=LONGI"' in " ".join(loaded.notes)
    joined = load_into(warehouse, firms(f"{code},2024,rd,1.9,billion CNY"), names={code: "LONGI"})
    assert list(first_values(joined)) == ["LONGI rd"]


@pytest.mark.parametrize(
    "name", ["Portugal.", "Portugal*", "Portugal (1)", "Portugal²", "Portugal[a]"]
)
def test_a_mark_makes_no_new_region(warehouse, name):
    loaded = load_into(warehouse, market(f"module_price,{name},2024,0.2,USD/W"))
    assert list(first_values(loaded)) == ["module_price Portugal"]


def test_a_misspelt_region_is_a_question(warehouse):
    error = refusal(warehouse, market("module_price,Portgual,2024,0.2,USD/W"))
    assert asked(error)[0] == ("names", "Portgual=Portugal")


@pytest.mark.parametrize(
    ("currency", "year_end", "remedy"),
    [
        ("INR", 3, None),
        ("INR", 12, "pvcost refresh ecb"),
        ("VND", 3, "--series exchange_rate --region Vietnam --unit VND/USD"),
    ],
)
def test_a_firm_without_a_rate_is_told_what_to_load(warehouse, currency, year_end, remedy):
    content = firms(f"Alder,2026,revenue,900,million {currency}")
    notes = " ".join(load_into(warehouse, content, year_end=year_end).notes)
    assert remedy in notes if remedy else "exchange_rate" not in notes
