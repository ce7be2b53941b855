"""Deflation and currency conversion, on a simulated price index."""

import pytest
from pytest import approx

from tests.support.files import market_csv
from tests.support.warehouses import built_from, flags, one
from warehouse.errors import DataCheckError
from warehouse.schema.checks import check

FIGURES = market_csv(
    "cpi,United States,2000,100,index,,",
    "cpi,United States,2001,125,index,,",
    "cpi,United States,2002,200,index,,",
    "cpi,United States,2003-01,210,index,,",
    "gdp_deflator,United States,2000,50,index,,",
    "gdp_deflator,United States,2002,75,index,,",
    "cpi,Germany,2000,80,index,,",
    "cpi,Germany,2002,100,index,,",
    "exchange_rate,China,2000,8,CNY/USD,,",
    "exchange_rate,Euro area,2000,1.5,USD/EUR,,",
    "module_price,Nominal,2000,4,USD/W,,",
    "module_price,Nominal,2003-02,4.2,USD/W,,",
    "module_price,Constant,2000,5,USD/W,2001,",
    "module_price,China,2000,32000,CNY/kW,,",
    "module_price,Germany,2000,5,EUR/W,2002,",
    "module_price,Monthly,2000-01,1,USD/W,,",
    "module_price,Monthly,2000-05,3,USD/W,,",
    "module_price,Both,2000-01,1,USD/W,,",
    "module_price,Both,2000,9,USD/W,,",
)


@pytest.fixture(scope="module")
def warehouse():
    return built_from(FIGURES, bundled=False)


def price(warehouse, region, period="2000"):
    return one(warehouse, "mart.prices", region=region, period=period)


@pytest.mark.parametrize(
    ("region", "nominal", "real"),
    [("Nominal", 4, 8), ("Constant", 4, 8), ("China", 4, 8), ("Germany", 6, 12)],
)
def test_each_price_is_deflated_once(warehouse, region, nominal, real):
    row = price(warehouse, region)
    assert (row.value_usd, row.value_real_usd) == approx((nominal, real))


def test_a_year_in_progress_is_not_the_base_year(warehouse):
    assert price(warehouse, "Nominal").base_year == 2002


def test_a_month_past_the_index_takes_its_last_value_with_a_flag(warehouse):
    row = price(warehouse, "Nominal", "2003-02")
    assert row.value_real_usd == approx(4)
    assert "deflator_filled" in flags(row)


def test_a_published_year_outranks_its_months(warehouse):
    assert price(warehouse, "Both").value_usd == 9
    partial = price(warehouse, "Monthly")
    assert (partial.value_usd, partial.months_covered) == (2, 2)
    assert "partial_period" in flags(partial)


@pytest.mark.parametrize(
    ("money", "real"), [({"base_year": 2001}, 5), ({"deflator": "gdp_deflator"}, 6)]
)
def test_base_year_and_deflator_are_settings(money, real):
    warehouse = built_from(FIGURES, bundled=False, money=money)
    assert price(warehouse, "Nominal").value_real_usd == approx(real)


def test_a_base_year_without_an_index_stops_the_run():
    with pytest.raises(DataCheckError, match="base_year is 1950"):
        check(built_from(FIGURES, bundled=False, money={"base_year": 1950}))
