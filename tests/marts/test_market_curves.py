"""What the curves are fitted to, and the fits that SQL makes, on simulated figures."""

import numpy as np
import pytest
from scipy import stats

from tests.marts.comparing import assert_rows, close, keyed
from tests.marts.simulating import ESP, load_as_bundled, series, us_cpi
from tests.support.files import market_csv
from tests.support.warehouses import built, built_from, load_into, unbuilt
from warehouse.queries import fetch_rows

pytestmark = pytest.mark.xdist_group("marts_market_curves")
CPI = {2000: 100, 2001: 110, 2002: 125, 2003: 140, 2004: 160, 2005: 180, 2006: 200}
SETTINGS = {
    "money": {"deflator": "cpi", "base_year": 2006},
    "studies": {"rd_depreciation": 0.25, "rd_lag_years": 3},
}
CAPACITY = {2000: 10, 2001: 20, 2002: 45, 2003: 90, 2004: 150}
OLD, NEW = {1999: 9, 2000: 8, 2001: 7}, {2002: 6, 2003: 5}
SPENDING = {2000: 10, 2001: 30, 2002: 20, 2004: 50}
EQUIPMENT = {2000: 2.0, 2001: 1.5, 2003: 1.2, 2004: 0.7}
COSTS, UNITS = {1990: 9, 1991: 7, 1992: 6.5, 1993: 4}, {1990: 1, 1991: 3, 1992: 4, 1993: 11}


def real(value, year):
    return value * CPI[2006] / CPI[year]


@pytest.fixture(scope="module")
def warehouse():
    lines = [
        *us_cpi(CPI),
        *series("cumulative_capacity", "World", "MW", CAPACITY, source="census"),
        *series("cumulative_capacity", "Near", "MW", {2000: 1, 2005: 2}),
        *series("public_rd", "World", "million USD", SPENDING),
        *series("public_rd", "Simland", "million USD", {1999: 5, 2001: 11}),
        *series("exchange_rate", "China", "CNY/USD", {2001: 8}),
        *series("polysilicon_price", "World", "CNY/kg", {2001: 400, "2002Q1": 300}),
        *series("equipment_cost", "Simland", "USD/W", {2000: 2.0, 2001: 1.5, 2004: 0.7}),
        *series("equipment_cost", "Simland", "USD/W", {"2004Q2": 9}),
        *series("equipment_cost", "Three", "USD/W", {2001: 4, 2002: 2, 2003: 1}),
        *series("equipment_cost", "Two", "USD/W", {2001: 4, 2002: 2}),
        *series("module_price", "Near", "USD/W", {"2005Q1": 3}, source="new"),
    ]
    # 2001 has a total too, and 2002 lacks a step.
    for step, cost in {"ingot": 0.1, "wafer": 0.2, "cell": 0.4, "module": 0.5}.items():
        years = [2001, 2003] if step == "cell" else [2001, 2002, 2003]
        lines += series(f"{step}_equipment_cost", "Simland", "USD/W", dict.fromkeys(years, cost))
    for name, last in (("Long", 1993), ("Three", 1992), ("Two", 1991)):
        costs = {year: cost for year, cost in COSTS.items() if year <= last}
        lines += series("curve_cost", name, "USD", costs | {1988: 0, 1989: 12})
        lines += series("curve_experience", name, "units", UNITS | {1988: 0.5, 1989: 0})
    # The new source also has the old one's last year: 9% off, 11% off, or 9% off in other dollars.
    overlaps = [
        *series("module_price", "Near", "USD/W", {2001: 7 * 1.09}, source="new"),
        *series("module_price", "Far", "USD/W", {2001: 7 * 0.89}, source="new"),
        *series("module_price", "Constant", "USD/W", {2001: real(7, 2001) * 0.91}, 2006, "new"),
    ]
    for region in ("Near", "Far", "Constant", "Abrupt"):
        lines += series("module_price", region, "USD/W", OLD, source="old")
        lines += series("module_price", region, "USD/W", NEW, source="new")
    connection = unbuilt()
    load_into(connection, market_csv(*overlaps))
    load_into(connection, market_csv(*lines))
    return built(connection, **SETTINGS)


def test_each_real_price_stands_beside_its_years_world_capacity(warehouse):
    expected = {
        year: {
            "price_real_usd_per_w": real(price, year),
            "cumulative_capacity_mw": CAPACITY.get(year),
            "months_covered": 3 if year == 2005 else 12,
            "base_year": 2006,
            "source_id": "old" if year in OLD else "new",
            "capacity_source_id": "census" if year in CAPACITY else None,
        }
        for year, price in (OLD | NEW | {2005: 3}).items()
        if year in CPI
    }
    assert_rows(warehouse, "mart.experience", "year", expected, "region = 'Near'")


def test_a_new_source_breaks_the_series_unless_it_agrees_within_a_tenth(warehouse):
    found = keyed(warehouse, "mart.experience", "region, year", "continues")
    assert len(found) == 17
    assert {key: value for key, value in found.items() if value is not True} == {
        ("Far", 2002): False,
        ("Abrupt", 2002): False,
    }


def world_stock():
    stock, by_year = 0, {}
    for year in (2000, 2001, 2002):
        by_year[year + 3] = stock = 0.75 * stock + real(SPENDING[year], year)
    return by_year


def test_knowledge_counts_after_its_lag_and_ends_at_a_gap(warehouse):
    columns = "rd_stock_real_usd_million, years_of_spending, base_year"
    expected = {
        ("World", year): (stock, year - 2002, 2006) for year, stock in world_stock().items()
    }
    expected["Simland", 2004] = (real(11, 2001), 1, 2006)
    assert keyed(warehouse, "mart.knowledge_stock", "region, year", columns) == close(expected)


def test_drivers_are_the_worlds_full_years_with_money_made_real(warehouse):
    expected = {("cumulative_capacity", year): (mw, "MW") for year, mw in CAPACITY.items()}
    for year, spent in SPENDING.items():
        expected["public_rd", year] = (real(spent, year), "million USD")
    for year, stock in world_stock().items():
        expected["rd_stock", year] = (stock, "million USD")
    expected["polysilicon_price", 2001] = (real(50, 2001), "USD/kg")
    assert keyed(warehouse, "mart.drivers", "driver, year", "value, unit") == close(expected)


def test_eta_is_the_trend_of_three_or_more_yearly_costs(warehouse):
    expected = {}
    for region, costs in {"Simland": EQUIPMENT, "Three": {2001: 4, 2002: 2, 2003: 1}}.items():
        elapsed, logs = np.array([*costs]) - min(costs), np.log([*costs.values()])
        line = stats.linregress(elapsed, logs)
        (slope,), *_ = np.linalg.lstsq(elapsed[:, None], logs - logs[0])
        expected[region] = {
            "first_year": min(costs),
            "last_year": max(costs),
            "n": len(costs),
            "equipment_cost_factor": np.exp(line.slope),
            "equipment_cost_factor_se": pytest.approx(np.exp(line.slope) * line.stderr, abs=1e-7),
            "factor_through_origin": np.exp(slope),
        }
    assert_rows(warehouse, "mart.equipment_cost_decline", "region", expected)


def test_a_learning_rate_needs_three_positive_pairs(warehouse):
    def rate(n):
        slope, _ = np.polyfit(np.log([*UNITS.values()][:n]), np.log([*COSTS.values()][:n]), 1)
        return 1 - 2**slope

    columns = "first_period, last_period, n, learning_rate"
    assert keyed(warehouse, "mart.technology_curves", "technology", columns) == close(
        {
            "Long": ("1990", "1993", 4, rate(4)),
            "Three": ("1990", "1992", 3, rate(3)),
            "Two": ("1990", "1991", 2, None),
        }
    )


def test_a_ratio_is_a_users_then_the_chosen_regions_and_compares_like_periods():
    def market(region, years, cell):
        lines = series("module_price", region, "USD/W", dict.fromkeys(years, 2))
        return lines + series(
            "cell_price", region, "USD/W", dict.fromkeys(years, cell), "", "cells"
        )

    lines = market("Simland", [2000], 1) + market("Aland", [2000, 2002], 1.2)
    lines += market("Zedland", [2001, 2002], 1.4) + market("Monthly", ["2003-01"], 1.6)
    lines += series("module_price", "Monthly", "USD/W", {"2003-04": 3})
    lines += series("wafer_price", "Zedland", "USD/W", {2001: 0.5}, source="wafers")
    connection = unbuilt()
    load_as_bundled(connection, market_csv(*market("Simland", [2001, 2004], 0.8)), "market.csv")
    load_into(connection, market_csv(*lines))
    built(connection, esp=ESP)
    columns = "region, price_ratio, source_id"
    assert keyed(connection, "mart.price_ratios", "product, period", columns) == close(
        {
            ("cell", "2000"): ("Simland", 0.5, "cells"),
            ("cell", "2001"): ("Zedland", 0.7, "cells"),
            ("cell", "2002"): ("Aland", 0.6, "cells"),
            ("cell", "2003Q1"): ("Monthly", 0.8, "cells"),
            ("cell", "2004"): ("Simland", 0.4, "cells"),
            ("wafer", "2001"): ("Zedland", 0.25, "wafers"),
        }
    )


@pytest.fixture(scope="module")
def overridden():
    lines = us_cpi(CPI) + series("public_rd", "World", "million USD", SPENDING)
    lines += series("rd_stock", "World", "patents", {2001: 77})
    lines += series("module_price", "Simland", "USD/W", {2000: 2})
    lines += series("cell_price", "Simland", "USD/W", {2000: 1})
    esp = ESP | {"market_price_ratios": False}
    return built_from(market_csv(*lines), bundled=False, esp=esp, **SETTINGS)


def test_a_loaded_knowledge_stock_replaces_the_derived_one(overridden):
    assert keyed(overridden, "mart.drivers", "year", "value", "driver = 'rd_stock'") == {2001: 77}


def test_market_ratios_can_be_switched_off(overridden):
    assert keyed(overridden, "mart.prices", "series", "value_usd", "region = 'Simland'") == {
        "module_price": 2,
        "cell_price": 1,
    }
    assert not fetch_rows(overridden, "from mart.price_ratios")
