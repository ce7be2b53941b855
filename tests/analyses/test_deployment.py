import pytest
from pytest import approx

from pvcost.analyses.deployment import analyse, capacity_path, years_on_path
from pvcost.models import ModelError
from tests.analyses.study import assert_rows, slowing_band, warehouse_of
from warehouse.errors import PvcostError
from warehouse.settings import Settings


def test_each_scenario_adds_its_gigawatts_to_the_last_recorded_year(study):
    expected, last = [], study.recorded_capacity().index[-1]
    for scenario, plan in study.settings.scenarios.deployment.items():
        path = study.capacity(scenario)
        for year in path.index[path.index > last]:
            low = high = None
            if plan.ceiling_tw:
                low, high = slowing_band(path.loc[:last], plan.ceiling_tw * 1e6, year - last)
            expected.append(
                {"scenario": scenario, "year": year, "cumulative_capacity_mw": path[year]}
                | {"additions_mw": path[year] - path[year - 1]}
                | {"capacity_low_90_mw": low, "capacity_high_90_mw": high}
            )
    assert_rows(study.results("deployment"), expected, "scenario, year")


@pytest.mark.parametrize(
    ("ceiling_tw", "added_gw", "reached_tw"), [(20, 579, 9.7), (40, 596, 11.6), (80, 607, 13.2)]
)
def test_the_ceiling_is_a_setting_and_gives_the_check_values(
    bundled, ceiling_tw, added_gw, reached_tw
):
    settings = Settings(scenarios={"deployment": {"central": {"ceiling_tw": ceiling_tw}}})
    rows = analyse(bundled, settings)["deployment"]
    path = {row["year"]: row for row in rows if row["scenario"] == "central"}
    assert path[2026]["additions_mw"] / 1e3 == approx(added_gw, abs=0.5)
    assert path[2035]["cumulative_capacity_mw"] / 1e6 == approx(reached_tw, abs=0.05)


def test_a_ceiling_already_reached_or_mixed_with_growth_is_refused_by_name(bundled):
    settings = Settings(scenarios={"deployment": {"mine": {"ceiling_tw": 2}}})
    with pytest.raises(PvcostError, match=r"deployment.mine.ceiling_tw is 2, but .* 2.4 TW"):
        analyse(bundled, settings)
    with pytest.raises(ValueError, match="but not both"):
        Settings(scenarios={"deployment": {"mine": {"ceiling_tw": 50, "growth": 0.1}}})


def test_a_path_bridges_missing_years_by_steady_growth_and_goes_on_with_its_scenario():
    simulated = [
        ("cumulative_capacity", "World", "year", "2003", 800.0),
        ("cumulative_capacity", "World", "year", "2000", 100.0),
        ("cumulative_capacity", "Simland", "year", "2001", 5.0),
        ("cumulative_capacity", "World", "quarter", "2001Q1", 7.0),
        ("module_price", "World", "year", "2002", 3.0),
    ]
    connection = warehouse_of(
        mart__period_values=("series, region, grain, period, value", simulated),
        results__deployment=(
            "scenario, year, cumulative_capacity_mw",
            [("slow", 2004, 900.0), ("fast", 2004, 2000.0)],
        ),
    )
    expected = {2000: 100, 2001: 200, 2002: 400, 2003: 800, 2004: 900}
    assert capacity_path(connection, "slow") == approx(expected)


def test_the_years_on_a_path_stop_at_a_gap():
    path = dict.fromkeys([2000, 2001, 2002, 2004], 1.0)
    assert years_on_path(path, after=2000) == [2001, 2002]
    for year in (1999, 2002):
        with pytest.raises(ModelError, match=f"not known for {year}"):
            years_on_path(path, after=year)
