"""The industry's price against its costs, on the bundled figures."""

import pytest
from pytest import approx

from tests.support.warehouses import built_from, one


def test_the_market_price_is_the_mean_of_the_firms_and_an_index(bundled):
    index = one(bundled, "mart.prices", series="module_price", region="World", period="2012")
    row = one(bundled, "mart.market_asp", period="2012")
    assert row.market_asp_usd_per_w == approx((0.774 + index.value_usd) / 2, abs=5e-4)
    assert one(bundled, "mart.market_asp", period="2020").index_region == "China"


def test_2012_was_below_esp_but_above_avoidable_cost(bundled):
    test = one(bundled, "results.equilibrium_tests", period="2012", weighting="shipments")
    assert (test.verdict, test.gap_usd_per_w) == ("below", approx(0.7745 - 1.012, abs=1e-3))
    assert (
        one(bundled, "mart.price_vs_avoidable_cost", period="2012").margin_over_core_usd_per_w > 0
    )


def test_one_firm_is_too_few_to_test(bundled):
    test = one(bundled, "results.equilibrium_tests", period="2026Q1", weighting="equal")
    assert (test.verdict, test.p_value) == ("too few firms", None)


def test_the_gap_of_2025_is_significant(bundled):
    test = one(bundled, "results.equilibrium_tests", period="2025", weighting="shipments")
    assert (test.verdict, test.firms) == ("below", 6)


def test_patchy_output_gives_way_to_world_capacity_and_missing_inputs_are_named(bundled):
    assert one(bundled, "results.cost_curves", is_headline=True).experience_basis == "world"
    omitted = one(bundled, "results.omissions", subject="specification 3 per watt, by year")
    assert "plant_size" in omitted.reason


def test_the_target_year_is_the_first_at_or_below_the_target(bundled):
    year = one(
        bundled, "results.esp_targets", scenario="central", target_real_usd_per_w=0.1
    ).year_reached
    before, then = (
        one(bundled, "results.esp_projections", scenario="central", year=each).esp_real_usd_per_w
        for each in (year - 1, year)
    )
    assert before > 0.1 >= then


@pytest.mark.parametrize(
    ("assumption", "change", "period", "settings"),
    [
        ("cost_of_capital", "3 points higher", "2012", {"cost_of_capital": 0.16}),
        ("equipment_cost_factor", "0.05 lower", "2020", {"equipment_cost_factor": 0.74}),
        ("utilisation", "halved", "2024", {"utilisation": 0.5}),
        (
            "own_capacity_cost",
            "the firm's own in all years",
            "2024",
            {"own_capacity_cost": "always"},
        ),
        (
            "price_ratios",
            "a quarter higher",
            "2012",
            {"cell_price_ratio": 0.6875, "wafer_price_ratio": 0.475},
        ),
    ],
)
def test_sensitivity_equals_a_rebuild_with_that_setting(
    bundled, assumption, change, period, settings
):
    row = one(
        bundled, "results.esp_sensitivity", assumption=assumption, change=change, period=period
    )
    rebuilt = one(built_from(esp=settings), "mart.asp_vs_esp", period=period)
    assert row.esp_usd_per_w == approx(rebuilt.esp_usd_per_w)
    assert abs(row.esp_change) > 1e-3
