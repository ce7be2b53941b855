"""From simulated accounts to shipments, stocks, production and unit costs."""

import pytest

from tests.marts.comparing import assert_row, assert_rows, close, keyed
from tests.marts.simulating import ESP, calendar_of, capacity_cost, series, us_cpi
from tests.support.files import accounts, firm_csv, market_csv
from tests.support.warehouses import built, load_into, one, unbuilt

pytestmark = pytest.mark.xdist_group("marts_firms_costs")
# In millions and MW. Goods cost 1 a watt in the first period, and 0.75 in the second.
FIRST = {"revenue": 130, "cogs": 100, "rd": 4, "sga": 9, "depreciation": 6}
FIRST |= {"inventory": 50, "inventory_raw": 20, "shipments_module": 100}
SECOND = {"revenue": 220, "cogs": 150, "rd": 5, "sga": 16, "depreciation": 10}
SECOND |= {"inventory": 70, "inventory_raw": 25, "shipments_module": 200}
MADE = 200 + 45 / 0.75 - 30
PER_WATT = {"asp": 1.1, "core_cost": (150 + 45 - 30 - 10) / MADE, "period_cost": 21 / MADE}
# What each firm changes in its second year, and what it then lacks.
GAPS = {
    **{
        f"no_{item}": ({item: None}, item)
        for item in ("revenue", "cogs", "rd", "sga", "depreciation", "shipments_module")
    },
    "no_stock": ({"inventory": None, "inventory_raw": None}, "inventory"),
    "two_gaps": ({"rd": None, "depreciation": None}, "rd, depreciation"),
    "free": ({"revenue": 0}, "positive revenue"),
    "costless": ({"cogs": 0}, "positive cogs"),
    "windfall": ({"sga": None, "operating_income": 66}, "positive sga"),
    "lean": ({"sga": 0}, ""),
    "own_use": ({"shipments_own_projects": 200}, "positive shipments"),
    "idle": ({"shipments_module": 30, "inventory": 25}, "positive inferred production"),
    "written_off": ({"depreciation": 165}, "positive core cost"),
}
PRODUCTS = {"shipments_module": 100, "shipments_own_projects": 10}
PRODUCTS |= {"shipments_cell": 20, "shipments_wafer": 30}


def two_periods(firm, first="2010", second="2011", currency="million USD", **changes):
    return accounts(firm, first, currency, **FIRST) + accounts(
        firm, second, currency, **SECOND | changes
    )


@pytest.fixture(scope="module")
def warehouse():
    lines = [line for firm, (gap, _) in GAPS.items() for line in two_periods(firm, **gap)]
    lines += [line for firm in ("plain", "film", "excluded") for line in two_periods(firm)]
    lines += two_periods("yuan", currency="million CNY")
    lines += two_periods("subsidised", currency="million CNY", subsidy_in_cogs=14)
    lines += two_periods("quarterly", "2011Q1", "2011Q2", "million CNY")
    lines += two_periods("early", "2008", "2009") + two_periods("unsplit", inventory_raw=None)
    lines += accounts("moved", 2010, "million CNY", **FIRST) + accounts("moved", 2011, **SECOND)
    lines += accounts("new", 2010, inventory=50, inventory_raw=20) + accounts("new", 2011, **SECOND)
    goods_only = {"inventory": None, "inventory_raw": None, "inventory_wip": 5}
    lines += accounts("unlike", 2010, inventory=50)
    lines += accounts("unlike", 2011, **SECOND | goods_only, inventory_finished=40)
    lines += accounts("between", 2010, inventory=50, inventory_raw=10)
    lines += accounts("between", 2011, inventory=50, inventory_raw=30)
    lines += accounts("between", "2011Q1", inventory=100)
    lines += accounts("between", "2011Q2", inventory=90, inventory_raw=9)
    lines += accounts("between", "2011Q3", inventory=80, inventory_raw=8)
    for year, combined in {2010: 90, 2011: 90, 2012: 40, 2013: None}.items():
        lines += accounts("products", year, **PRODUCTS, shipments_cell_wafer=combined)
    lines += accounts("products", 2014, shipments_module=100)
    for year, share in {2010: None, 2011: None, 2012: 25}.items():
        lines += accounts("diverse", year, **PRODUCTS, non_module_revenue_share=share)
    market = market_csv(
        *us_cpi({2010: 100, 2011: 120, 2012: 150}),
        *series("exchange_rate", "China", "CNY/USD", {2010: 8, 2011: 5}),
        *series("module_efficiency", "World", "percent", {2008: 10, 2009: 10, 2011: 16}),
        *series("module_price", "Simland", "USD/W", {2011: 2, 2012: 2, 2013: 2}),
        *series("cell_price", "Simland", "USD/W", {2011: 1.4, 2012: 1}),
        *series("wafer_price", "Simland", "USD/W", {2011: 0.6, 2013: 0.8}),
    )
    firms = "firm,technology,diversified_from\nfilm,thin film,\ndiverse,,2011\n"
    settings = {"esp": ESP | {"excluded_firms": ["excluded"]}, "money": {"base_year": 2012}}
    connection = unbuilt()
    # The shipments of "quarterly" double as a running total would, but each quarter's are its own.
    # The zeros of "lean", "free" and "costless" are meant.
    load_into(connection, firm_csv(*lines), "accounts.csv", year_to_date=False, force=True)
    load_into(connection, market, "market.csv")
    load_into(connection, firms, "firms.csv")
    return built(connection, **settings)


def test_cells_and_wafers_count_at_the_markets_ratio_else_the_default(warehouse):
    columns = "modules_sold_mw, cell_price_ratio, wafer_price_ratio, shipments_me_mw, flags"
    cell, wafer, unsplit = "default_cell_ratio", "default_wafer_ratio", "cells_and_wafers_not_split"
    found = keyed(warehouse, "mart.firm_shipments", "period", columns, "firm = 'products'")
    assert found == close(
        {
            "2010": (90, 0.6, 0.2, 90 + 12 + 6 + 0.4 * 40, {cell, wafer, unsplit}),
            "2011": (90, 0.7, 0.3, 90 + 14 + 9 + 0.5 * 40, {unsplit}),
            "2012": (90, 0.5, 0.2, 90 + 10 + 6, {wafer}),
            "2013": (90, 0.6, 0.4, 90 + 12 + 12, {cell}),
            "2014": (100, 0.6, 0.2, 100, {"cells_or_wafers_unknown", "own_projects_unknown"}),
        }
    )


def test_a_diversified_firm_needs_its_revenue_share_from_that_year_on(warehouse):
    columns = "lacks_revenue_share, shipments_me_mw, costed_shipments_mw"
    found = keyed(warehouse, "mart.firm_shipments", "period", columns, "firm = 'diverse'")
    assert found == close(
        {"2010": (False, 108, 108), "2011": (True, None, None), "2012": (False, 90, 90 / 0.75)}
    )
    row = one(warehouse, "mart.firm_shipments", firm="diverse", period="2012")
    assert_row(row, flags={"shipments_scaled_by_revenue_share"})


def test_both_ends_of_inventory_are_on_one_basis_and_in_one_currency(warehouse):
    columns = "opening_conversion, opening_inventory, closing_inventory, flags"
    found = keyed(warehouse, "mart.firm_inventory", "firm, period", columns)
    total, interpolated = {"inventory_includes_raw_materials"}, {"inventory_split_interpolated"}
    expected = {
        ("plain", "2010"): (1, None, 50e6, total),
        ("plain", "2011"): (1, 30e6, 45e6, set()),
        ("yuan", "2011"): (1, 30e6, 45e6, set()),
        ("unsplit", "2011"): (1, 50e6, 70e6, total),
        ("moved", "2011"): (1 / 8, 30e6 / 8, 45e6, {"currency_changed"}),
        # The share of goods falls from 0.8 to 0.4 over the year.
        ("between", "2011Q1"): (1, 40e6, 70e6, interpolated),
        ("between", "2011Q2"): (1, 70e6, 81e6, interpolated),
        ("between", "2011Q3"): (1, 81e6, 72e6, set()),
    }
    assert {key: found[key] for key in expected} == close(expected)


@pytest.mark.parametrize(
    ("firm", "opening", "opening_mw", "flags"),
    [
        ("plain", 30, 30, set()),
        ("yuan", 30, 30, set()),
        ("new", 30, 30 / 0.75, {"opening_inventory_at_current_cost"}),
        ("moved", 30 / 8, 30, {"currency_changed"}),
    ],
)
def test_production_is_sales_and_the_rise_in_stock(warehouse, firm, opening, opening_mw, flags):
    made, spent = 200 + 60 - opening_mw, 150 + 45 - opening
    assert_row(
        one(warehouse, "mart.firm_production", firm=firm, period="2011"),
        currency="CNY" if firm == "yuan" else "USD",
        shipments_me_mw=200,
        average_cost_per_w=0.75,
        opening_inventory=opening * 1e6,
        closing_inventory=45e6,
        opening_inventory_mw=opening_mw,
        closing_inventory_mw=60,
        production_mw=made,
        cogm=spent * 1e6,
        asp_per_w=1.1,
        core_cost_per_w=(spent - 10) / made,
        period_cost_per_w=21 / made,
        flags=flags,
    )


def test_a_period_has_costs_just_when_it_lacks_nothing(warehouse):
    lacking = {firm: lacks for firm, (_, lacks) in GAPS.items()} | {"unlike": "opening inventory"}
    expected = {
        firm: {"grain": "year", "lacks": lacks, "is_complete": not lacks}
        for firm, lacks in lacking.items()
    }
    where = f"period = '2011' and firm in {list(lacking)}"
    assert_rows(warehouse, "mart.coverage", "firm", expected, where)
    assert keyed(warehouse, "mart.firm_costs", "firm", "period", where) == {"lean": "2011"}


@pytest.mark.parametrize(
    ("firm", "period", "rate", "to_real", "flags"),
    [
        ("plain", "2011", 1, 1.25, set()),
        ("yuan", "2011", 1 / 5, 1.25, set()),
        ("quarterly", "2011Q2", 1 / 5, 1.25, {"exchange_rate_filled", "deflator_filled"}),
        ("early", "2009", 1, None, {"no_deflator"}),
        ("film", "2011", 1, 1.25, {"thin_film"}),
        ("excluded", "2011", 1, 1.25, {"excluded_by_settings"}),
    ],
)
def test_costs_are_converted_summed_and_deflated(warehouse, firm, period, rate, to_real, flags):
    calendar = calendar_of(period)
    capacity = capacity_cost(calendar["year"], ESP, 1 if firm == "early" else 10 / 16)
    usd = {name: value * rate for name, value in PER_WATT.items()}
    usd["capacity_cost"] = capacity["capacity_cost_usd_per_w"]
    usd["esp"] = usd["core_cost"] + usd["period_cost"] + usd["capacity_cost"]
    assert_row(
        one(warehouse, "mart.firm_costs", firm=firm, period=period),
        **calendar,
        **{f"{name}_usd_per_w": value for name, value in usd.items()},
        **{f"{name}_real_usd_per_w": to_real and value * to_real for name, value in usd.items()},
        in_industry=firm not in ("film", "excluded"),
        shipments_me_mw=200,
        production_mw=MADE,
        base_year=to_real and 2012,
        flags={"benchmark_capacity_cost", *flags},
    )


def test_a_subsidy_is_in_dollars_per_watt_sold_and_depreciation_per_watt_made(warehouse):
    columns = "subsidy_usd_per_w, depreciation_usd_per_w"
    found = keyed(warehouse, "mart.firm_costs", "firm", columns, "firm in ('subsidised', 'plain')")
    assert found == close({"subsidised": (14 / 5 / 200, 10 / 5 / MADE), "plain": (None, 10 / MADE)})
