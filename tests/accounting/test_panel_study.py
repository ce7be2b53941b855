"""The paper's study, redone on a simulated panel of its size with one load and one run."""

import pytest
from pytest import approx

import pvcost
from pvcost.analyses.costs import cost_curves
from tests.support.commands import pvcost_command
from tests.support.files import write
from tests.support.simulated_panel import (
    BUNDLED_FIRMS,
    SLOPE,
    benchmark_capacity_cost,
    simulate_panel,
)
from tests.support.unread import leave_out
from tests.support.warehouses import built_from, flags, one
from warehouse.queries import fetch_rows
from warehouse.settings import Settings

pytestmark = pytest.mark.xdist_group("panel_study")
SETTINGS = f"""
    cost_curve.initial_experience_mw = 0
    [esp]
    excluded_firms = {BUNDLED_FIRMS}
    own_capacity_cost = "within_history"
    equipment_cost_path = "constant"
    efficiency_adjustment = false
"""
SHOCKS = {"2010Q2": 0.15, "2012Q1": -0.2, "2012Q3": -0.2}


@pytest.fixture(scope="module")
def truth():
    return simulate_panel(shocks=SHOCKS)


@pytest.fixture(scope="module")
def warehouse(truth, tmp_path_factory):
    home = tmp_path_factory.mktemp("panel")
    write(home, "pvcost.toml", SETTINGS)
    assert (
        pvcost_command("load", write(home, "panel.csv", truth.csv), "--home", home).exit_code == 0
    )
    with pytest.MonkeyPatch.context() as monkeypatch:
        leave_out(monkeypatch, "pdf", "datasets")
        assert pvcost_command("run", "--home", home).exit_code == 0
    with pvcost.connect(home) as connection:
        yield connection


def test_every_specification_recovers_the_slope(warehouse):
    curves = fetch_rows(
        warehouse, "from results.cost_curves where grain = 'quarter' and cost_basis = 'per_watt'"
    )
    assert [curve.specification for curve in curves] == [1, 2, 3, 4]
    for curve in curves:
        assert curve.experience_basis == "sample"
        # The regime dummy of the fourth takes away most of the range of experience.
        assert curve.slope == approx(SLOPE, abs=0.05 if curve.specification == 4 else 0.02)
    assert [curve.specification for curve in curves if curve.is_headline] == [3]


def test_cost_per_area_falls_more_slowly_as_efficiency_rises(warehouse):
    key = {"grain": "quarter", "specification": 1}
    per_area = one(warehouse, "results.cost_curves", cost_basis="per_m2", **key)
    assert SLOPE < per_area.slope < SLOPE + 0.1


def test_no_single_firm_drives_the_slope(warehouse):
    slopes = [row.slope for row in fetch_rows(warehouse, "from results.cost_curve_robustness")]
    assert slopes == approx([SLOPE] * 10, abs=0.02)


def test_each_firms_capacity_cost_is_recovered(truth, warehouse):
    for firm, level in truth.price_level.items():
        own = one(warehouse, "mart.firm_capacity_investment", firm=firm)
        assert own.equipment_cost_usd_per_w == approx(1.42 * level)
        row = one(warehouse, "mart.firm_costs", firm=firm, period="2011Q2")
        assert row.capacity_cost_usd_per_w == approx(
            level * benchmark_capacity_cost(2011), rel=2e-3
        )
        assert "benchmark_capacity_cost" not in flags(row)


@pytest.mark.parametrize("weighting", ["shipments", "equal"])
def test_planted_quarters_are_found(warehouse, weighting):
    query = "from results.equilibrium_tests where grain = 'quarter' and weighting = ?"
    verdicts = {row.period: row.verdict for row in fetch_rows(warehouse, query, weighting)}
    assert [verdicts.pop(period) for period in SHOCKS] == ["above", "below", "below"]
    assert list(verdicts.values()).count("consistent") >= len(verdicts) - 3


def test_a_firm_that_leaves_keeps_its_share_of_world_output(truth, warehouse):
    assert (
        one(warehouse, "mart.firm_output", firm="SIM2", period="2013Q4").output_basis == "imputed"
    )
    experience = one(warehouse, "mart.cost_panel", firm="SIM0", period="2013Q4").experience_mw
    assert experience == approx(sum(truth.output.values()), rel=1e-3)


def test_the_projection_goes_on_along_the_true_curve(warehouse):
    last = one(warehouse, "mart.asp_vs_esp", period="2013Q4")
    start = one(warehouse, "mart.cost_panel", firm="SIM0", period="2013Q4").experience_mw
    row = one(warehouse, "results.esp_projections", scenario="central", year=2016)
    expected = last.core_cost_real_usd_per_w * (row.experience_mw / start) ** SLOPE
    assert row.core_cost_real_usd_per_w == approx(expected, rel=0.04)
    assert (row.esp_low_95_real_usd_per_w, row.esp_high_95_real_usd_per_w) == (None, None)
    omission = one(warehouse, "results.omissions", subject="the band of the ESP projection")
    assert "only a yearly one is hindcast" in omission.reason


def test_an_old_quarterly_panel_does_not_lead_the_projection_over_recent_years():
    curves = cost_curves.analyse(built_from(simulate_panel().csv), Settings())["cost_curves"]
    assert [curve["last_period"] for curve in curves if curve["is_headline"]] == ["2025"]
