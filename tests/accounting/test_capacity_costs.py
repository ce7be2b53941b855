"""Capacity cost: the paper's cost table, and simulated firms that build parts of the chain."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from tests.support.files import accounts, firm_csv, market_csv
from tests.support.warehouses import built_from, flags, one
from warehouse.queries import fetch_rows
from warehouse.schema.checks import check


def builder(firm, **added):
    lines = [line for year in (2007, 2008, 2009) for line in accounts(firm, year, capex=100)]
    lines += accounts(firm, 2007, **{f"capacity_{step}": 50 for step in added})
    return lines + accounts(firm, 2010, **{f"capacity_{step}": 50 + added[step] for step in added})


@pytest.fixture(scope="module")
def warehouse():
    figures = builder("uneven", ingot=100, wafer=300, cell=200, module=500)
    figures += builder("modules", module=300) + accounts("modules", 2011, revenue=1)
    efficiency = [f"module_efficiency,World,{year},10,percent,," for year in (2007, 2008, 2009)]
    firms = {"Trina Solar": {"tax_rate": 0.0, "cost_of_capital": 0.0}, "Nobody": {}}
    esp = {"firms": firms, "own_capacity_cost": "within_history"}
    return built_from(firm_csv(*figures), market_csv(*efficiency), esp=esp)


def test_eta_from_the_papers_table(bundled):
    row = one(bundled, "mart.equipment_cost_decline", region="China")
    assert (row.equipment_cost_factor, row.factor_through_origin) == approx(
        (0.775, 0.760), abs=5e-4
    )
    line = stats.linregress(range(8), np.log([1.02, 0.76, 0.54, 0.43, 0.27, 0.23, 0.20, 0.19]))
    assert row.equipment_cost_factor_se == approx(np.exp(line.slope) * line.stderr)


def test_the_estimated_eta_is_used_on_request():
    warehouse = built_from(esp={"estimate_equipment_cost_factor": True})
    row = one(warehouse, "mart.firm_assumptions", firm="TSL")
    assert row.equipment_cost_factor == approx(0.775, abs=5e-4)


def test_additions_are_split_into_the_ten_bundles(warehouse):
    rows = fetch_rows(warehouse, "from mart.firm_capacity_additions where firm = 'uneven'")
    assert len(rows) == 10
    assert {row.bundle: row.added_mw for row in rows if row.added_mw} == {
        "ingot, wafer, cell, module": 100,
        "wafer, cell, module": 100,
        "wafer": 100,
        "module": 300,
    }
    share = {row.bundle: row.cost_share for row in rows}
    by_step = (
        100 * share["ingot"] + 300 * share["wafer"] + 200 * share["cell"] + 500 * share["module"]
    )
    assert one(warehouse, "mart.firm_capacity_investment", firm="uneven").added_me_mw == approx(
        by_step
    )


def test_equation_18(warehouse):
    beta = [1.42 * 0.79**t / (1.42 * 0.79**t + 0.08) for t in range(3)]
    row = one(warehouse, "mart.firm_capacity_investment", firm="modules")
    assert row.equipment_cost_usd_per_w == approx(sum(beta[t] / 0.79**t for t in range(3)) / 3)
    assert row.facility_cost_usd_per_w == approx((3 - sum(beta)) / 3)


def test_own_cost_holds_within_its_history_and_the_benchmark_after(warehouse):
    inside, after = (
        one(warehouse, "mart.capacity_costs", firm="modules", year=y) for y in (2010, 2011)
    )
    assert flags(inside) == {"capacity_assumed_integrated"}
    assert flags(after) == {"benchmark_capacity_cost"}


def test_facility_cost_falls_as_efficiency_rises(warehouse):
    adjusted, plain = (
        one(each, "mart.capacity_costs", firm="YGE", year=2013)
        for each in (warehouse, built_from(esp={"efficiency_adjustment": False}))
    )
    assert adjusted.facility_charge_usd_per_w == approx(plain.facility_charge_usd_per_w * 10 / 16)
    assert "no_efficiency_adjustment" in flags(plain)


def test_a_firm_can_have_its_own_rates(warehouse):
    row = one(warehouse, "mart.capacity_costs", firm="TSL", year=2008)
    assert (row.facility_charge_usd_per_w, row.facility_tax_factor) == approx((0.08 / 30, 1))
    assert one(warehouse, "mart.firm_assumptions", firm="YGE").tax_rate == 0.15
    assert any("name Nobody" in warning for warning in check(warehouse))
