"""Each publisher's format, in a small file of made-up figures."""

import json
from datetime import date, timedelta

import pytest

from tests.support.files import write
from tests.support.reading import records, refusal, values, workbook


def test_owid_prices_need_their_dollar_year(tmp_path):
    path = write(tmp_path, "chart.csv", "entity,code,year,cost\nWorld,OWID_WRL,2020,0.4\n")
    assert "--price-year" in refusal(path)
    assert records(path, price_year=2021)["module_price", "World", "2020"]["price_year"] == 2021
    about = {"Solar PV module cost": {"shortName": "cost", "unit": "constant 2024 US$ per watt"}}
    write(tmp_path, "chart.metadata.json", json.dumps({"columns": about}))
    assert records(path)["module_price", "World", "2020"]["price_year"] == 2024
    assert "both as 2024 and as 2021" in refusal(path, price_year=2021)


def test_owid_may_end_with_capacity_and_no_price():
    content = (
        "Entity,Code,Year,Solar photovoltaic module price,Solar photovoltaic cumulative capacity\n"
        "World,OWID_WRL,2020,0.4,700000\nWorld,OWID_WRL,2021,,850000\n"
    )
    assert values(content, price_year=2022) == {
        ("module_price", "World", "2020"): 0.4,
        ("cumulative_capacity", "World", "2020"): 700_000,
        ("cumulative_capacity", "World", "2021"): 850_000,
    }


def test_owid_installed_capacity_is_in_gigawatts():
    content = "Entity,Code,Year,Solar capacity\nChile,CHL,2011,0\nChile,CHL,2020,3.2\n"
    assert values(content) == {("cumulative_capacity", "Chile", "2020"): 3200}


@pytest.mark.parametrize("heading", ["DATE", "observation_date"])
def test_fred_skips_what_is_missing(heading):
    content = f"{heading},EXCHUS\n2020-01-01,7.0\n2020-02-01,.\n2020-03-01,\n2020-05-01,7.1\n"
    assert values(content) == {
        ("exchange_rate", "China", "2020-01"): 7.0,
        ("exchange_rate", "China", "2020-05"): 7.1,
    }


def test_fred_deflator_is_quarterly():
    content = "DATE,GDPDEF\n2020-01-01,105\n2020-04-01,104\n"
    assert [period for *_, period in values(content)] == ["2020Q1", "2020Q2"]


def test_bls_takes_one_series_and_its_yearly_mean():
    content = (
        "series_id        \tyear\tperiod\t       value\tfootnote_codes\n"
        "CUSR0000SA0      \t2020\tM01\t     999.000\t\n"
        "CUUR0000SA0      \t2020\tM01\t     250.125\t\n"
        "CUUR0000SA0      \t2020\tM10\t           -\tX\n"
        "CUUR0000SA0      \t2020\tM13\t     251.500\t\n"
    )
    assert values(content) == {
        ("cpi", "United States", "2020-01"): 250.125,
        ("cpi", "United States", "2020"): 251.5,
    }


def test_ecb_gives_whole_months_against_the_dollar():
    days = [date(2024, 3, 8) - timedelta(back) for back in range(37)]
    lines = [f"{day},{1.25 if day.month == 2 else 2},150,N/A,7.5," for day in days]
    assert values("\n".join(["Date,USD,JPY,GBP,CNY,", *lines])) == {
        ("exchange_rate", "Euro area", "2024-02"): 1.25,
        ("exchange_rate", "Japan", "2024-02"): 120,
        ("exchange_rate", "China", "2024-02"): 6,
    }


def test_ember_counts_each_price_once_and_leaves_wafers_out():
    content = (
        "Area,Date,Commodity type,Commodity price,Price unit\n"
        "Peru,2024-01-01,Panels,0.12,USD/W\nChad,2024-01-01,Panels,0.12,USD/W\n"
        "Peru,2024-01-01,Cells,0.05,USD/W\nPeru,2024-01-01,Wafers,0.3,USD/pc\n"
    )
    assert values(content) == {
        ("module_price", "China", "2024-01"): 0.12,
        ("cell_price", "China", "2024-01"): 0.05,
    }


@pytest.mark.parametrize(
    ("amount", "capacity", "price"),
    [(116_300_000, 1000, 0.1163), (130_000_000, 1000, 0.12), (116_300, 1, 0.12)],
    ids=["exact", "too far from the rounded price", "too few watts"],
)
def test_ember_recovers_the_exact_price_from_its_largest_row(amount, capacity, price):
    content = (
        "Area,Date,Commodity type,Amount (USD),Capacity (MW),Commodity price,Price unit\n"
        "Chad,2024-01-01,Panels,9000,0.08,0.12,USD/W\n"
        f"World,2024-01-01,Panels,{amount},{capacity},0.12,USD/W\n"
    )
    assert values(content) == {("module_price", "China", "2024-01"): price}


@pytest.mark.parametrize("margin", [0, 2])
def test_pink_sheet_is_found_below_titles_on_a_later_sheet(margin):
    prices = [
        ["World Bank Commodity Price Data"],
        ["monthly prices in nominal US dollars"],
        [None, "Gold", "Platinum", "Silver"],
        [None, "($/troy oz)", "($/troy oz)", "($/troy oz)"],
        ["2020M01", 1500, 900, 18],
        ["2020M02", 1600, 950, "…"],
    ]
    read = records(workbook(notes=[["About"]], prices=[[None] * margin + row for row in prices]))
    assert [(key, record["value"]) for key, record in read.items()] == [
        (("silver_price", "World", "2020-01"), 18)
    ]


def test_destatis_takes_the_index_and_not_its_rate_of_change():
    content = (
        "statistics_code;time;1_variable_attribute_code;value;value_unit;value_variable_code\n"
        "61111;2021;DG;103,1;2020=100;PREIS1\n61111;2021;DG;3,1;%;PREIS1\n"
    )
    assert values(content) == {("cpi", "Germany", "2021"): 103.1}


def test_yfinance_needs_its_currency_and_shows_capex_as_negative():
    content = (
        ",2023-12-31,2022-12-31\nEnd Cash Position,1.0,2.0\n"
        "Capital Expenditure,-500.0,-400.0\nDepreciation And Amortization,90.0,\n"
    )
    assert "--unit" in refusal(content, "ACME_cash_flow.csv")
    assert values(content, "ACME_cash_flow.csv", unit="CNY") == {
        ("ACME", "2023", "capex"): 500,
        ("ACME", "2022", "capex"): 400,
        ("ACME", "2023", "depreciation_amortization"): 90,
    }


def test_yfinance_is_found_beside_empty_columns():
    content = ",,2023-12-31,2022-12-31\n,End Cash Position,1,2\n,Capital Expenditure,-500,-400\n"
    assert values(content, "ACME_cash_flow.csv", unit="CNY") == {
        ("ACME", "2023", "capex"): 500,
        ("ACME", "2022", "capex"): 400,
    }


def test_a_performance_curve_is_kept_apart_from_solar_prices():
    content = "Price (USD),Time (Year),Production (t),Previous Production (t)\n9.5,1960,10,100\n"
    assert values(content, "Some_Chemical.csv") == {
        ("curve_cost", "Some Chemical", "1960"): 9.5,
        ("curve_experience", "Some Chemical", "1960"): 100,
    }
