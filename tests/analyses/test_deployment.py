import pytest
from pytest import approx

from pvcost.analyses.deployment import capacity_path, years_on_path
from pvcost.models import ModelError
from tests.analyses.study import assert_rows, warehouse_of


def test_each_scenario_adds_its_gigawatts_to_the_last_recorded_year(study):
    expected, last = [], study.recorded_capacity().index[-1]
    for scenario in study.settings.scenarios.deployment:
        path = study.capacity(scenario)
        expected += [
            {"scenario": scenario, "year": year}
            | {"additions_mw": path[year] - path[year - 1], "cumulative_capacity_mw": path[year]}
            for year in path.index[path.index > last]
        ]
    assert_rows(study.results("deployment"), expected, "scenario, year")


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
