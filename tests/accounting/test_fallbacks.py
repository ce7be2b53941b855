"""Each gap in simulated accounts gets its fallback and its flag, or a stated reason."""

import re

import pytest
from pytest import approx

from tests.support.files import REPOSITORY, accounts, firm_csv
from tests.support.warehouses import built_from, flags, one
from warehouse.queries import fetch_rows

COMPLETE = {
    "revenue": 200,
    "cogs": 150,
    "rd": 5,
    "sga": 15,
    "depreciation": 10,
    "inventory": 50,
    "inventory_raw": 20,
    "shipments_module": 200,
}
CHANGES = {
    "whole": {},
    "gross": {"cogs": None, "gross_profit": 50},
    "selling": {"sga": None, "selling": 9, "general_admin": 6},
    "operating": {"sga": None, "operating_income": 30},
    "amortized": {"depreciation": None, "depreciation_amortization": 10},
    "unsplit": {"inventory_raw": None},
    "wafers": {"shipments_wafer": 100},
    "cells": {"shipments_cell": 100},
    "mixed": {"shipments_cell_wafer": 100},
    "projects": {"shipments_own_projects": 50},
    "share": {"non_module_revenue_share": 20},
    "diversified": {},
    "no_rd": {"rd": None},
    "nothing_sold": {"shipments_module": 0},
}


@pytest.fixture(scope="module")
def warehouse():
    lines = []
    for firm, changes in CHANGES.items():
        lines += accounts(firm, 2011, **COMPLETE) + accounts(firm, 2012, **COMPLETE | changes)
    lines += accounts("gap", 2010, **COMPLETE) + accounts("gap", 2012, **COMPLETE)
    lines += accounts("baht", 2011, "million THB", **COMPLETE)
    lines += accounts("baht", 2012, "million THB", **COMPLETE)
    lines += accounts("quarterly", 2011, inventory=50, inventory_raw=10)
    lines += accounts("quarterly", 2012, inventory=50, inventory_raw=30, depreciation=40)
    for quarter in ("2012Q1", "2012Q2"):
        unsplit = COMPLETE | {"depreciation": None, "inventory_raw": None}
        lines += accounts("quarterly", quarter, **unsplit)
    return built_from(firm_csv(*lines), "firm,diversified_from\ndiversified,2012\n")


@pytest.mark.parametrize(
    ("firm", "flag"),
    [
        ("gross", "cogs_from_gross_profit"),
        ("selling", "sga_from_selling_and_admin"),
        ("operating", "sga_from_operating_income"),
        ("amortized", "depreciation_includes_amortization"),
        ("unsplit", "inventory_includes_raw_materials"),
    ],
)
def test_a_fallback_gives_the_same_costs_and_a_flag(warehouse, firm, flag):
    row = one(warehouse, "mart.firm_costs", firm=firm, period="2012")
    whole = one(warehouse, "mart.firm_costs", firm="whole", period="2012")
    assert (row.core_cost_usd_per_w, row.period_cost_usd_per_w) == approx((0.7, 0.1))
    assert flags(row) - flags(whole) == {flag}


@pytest.mark.parametrize(
    ("firm", "shipments"),
    [("wafers", 238), ("cells", 255), ("mixed", 246.5), ("projects", 150), ("share", 200)],
)
def test_module_equivalent_shipments(warehouse, firm, shipments):
    row = one(warehouse, "mart.firm_costs", firm=firm, period="2012")
    assert row.shipments_me_mw == approx(shipments)


@pytest.mark.parametrize(
    ("firm", "lacks"),
    [
        ("diversified", "non_module_revenue_share"),
        ("no_rd", "rd"),
        ("nothing_sold", "positive shipments"),
        ("gap", "opening inventory"),
        ("baht", "exchange_rate for THB"),
    ],
)
def test_an_incomplete_period_is_listed_with_what_it_lacks(warehouse, firm, lacks):
    assert one(warehouse, "mart.coverage", firm=firm, period="2012").lacks == lacks
    assert not fetch_rows(warehouse, "from mart.firm_costs where firm = ?", firm)


def test_a_year_with_no_figures_at_all_is_listed(warehouse):
    assert "revenue" in one(warehouse, "mart.coverage", firm="gap", period="2011").lacks


def test_quarters_take_depreciation_and_the_inventory_split_from_the_years(warehouse):
    stock = one(warehouse, "mart.firm_inventory", firm="quarterly", period="2012Q2")
    assert (stock.opening_inventory, stock.closing_inventory) == approx((35e6, 30e6))
    row = one(warehouse, "mart.firm_costs", firm="quarterly", period="2012Q2")
    assert row.core_cost_usd_per_w == approx((150 - 5 - 10) / (200 - 5 / 0.75))
    assert {"depreciation_spread_from_year", "inventory_split_interpolated"} <= flags(row)


def test_every_flag_in_use_is_explained_and_every_explained_flag_can_occur(warehouse):
    explained = {row.flag for row in fetch_rows(warehouse, "from mart.flag_meanings")}
    rows = fetch_rows(
        warehouse, "select flags from mart.firm_costs union select flags from mart.prices"
    )
    assert set().union(*map(flags, rows)) - {""} <= explained
    files = {*REPOSITORY.glob("sql/*/*.sql"), *REPOSITORY.glob("sql/marts/**/*.sql")}
    views = [path for path in files if path.stem != "flag_meanings"]
    inputs = "polysilicon_price", "silver_price", "silicon_use", "silver_use", "exchange_rate"
    composed = {f"{name}_{how}" for name in inputs for how in ("carried", "interpolated")}
    of_monthly_costs = {"capacity_projected", "between_accounts", "no_export_tax"}
    assert explained - composed - of_monthly_costs <= set(
        re.findall(r"'(\w+)'", "".join(path.read_text() for path in views))
    )
