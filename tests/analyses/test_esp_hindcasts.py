"""The ESP's hindcasts know nothing later than their origin, and their band holds what it says."""

import shutil
from datetime import datetime

import numpy as np
import pandas as pd
import pytest

import pvcost
from pvcost.analyses import deployment
from pvcost.analyses.costs import cost_curves, esp_projections
from pvcost.models import ModelError
from pvcost.models.forecasting.record_band import fit_record_band
from tests.support.warehouses import built_from
from warehouse.history.results import store_results
from warehouse.history.runs import record_run
from warehouse.home import Home
from warehouse.settings import Settings

FORECAST = ["median_real_usd_per_w", "low_95_real_usd_per_w", "high_95_real_usd_per_w"]
ORIGIN = 2019


def test_later_accounts_and_equipment_costs_change_no_earlier_hindcast(bundled_home, tmp_path):
    home = shutil.copytree(bundled_home, tmp_path / "home", symlinks=True)
    query = "select firm, period, item, value, unit from mart.firm_figures where period >= ?"
    later = pvcost.sql(query, [str(ORIGIN + 1)], home=home)
    later = later[later.item.isin(["cogs", "sga", "module_shipments"])]
    later["value"] *= np.random.default_rng(0).uniform(1.02, 1.1, len(later))
    equipment = pd.DataFrame(
        {"series": "equipment_cost", "region": "China", "unit": "USD/W"}
        | {"period": [ORIGIN + 1, 2024], "value": [0.2, 0.09]}
    )
    pvcost.load(later, equipment, home=home)
    with pvcost.connect(home) as connection:
        rows = esp_projections.analyse(connection, Settings())["esp_hindcasts"]
    after = pd.DataFrame(rows).set_index(["origin", "year"])[FORECAST]
    before = pvcost.sql("from results.esp_hindcasts order by origin, year", home=bundled_home)
    before = before.set_index(["origin", "year"])[FORECAST]
    np.testing.assert_allclose(after.loc[:ORIGIN], before.loc[:ORIGIN], rtol=1e-9)
    assert before.loc[ORIGIN].notna().all(axis=None)
    assert not np.isclose(after.loc[ORIGIN + 1 :], before.loc[ORIGIN + 1 :], rtol=1e-9).any()


def test_a_short_record_gives_hindcasts_and_a_projection_but_no_band(tmp_path):
    connection, settings = built_from(), Settings()
    for mart in ("firm_costs", "asp_vs_esp", "cost_panel"):
        connection.execute(f"delete from mart.{mart} where grain <> 'year' or year > 2016")
    run_id = record_run(connection, Home(tmp_path), datetime(2020, 1, 1), None)
    for analysis in (deployment, cost_curves):
        store_results(connection, run_id, analysis.analyse(connection, settings))
    tables = esp_projections.analyse(connection, settings)
    assert len(tables["esp_hindcasts"]) == 4 + 3 + 2 + 1
    assert pd.DataFrame(tables["esp_projections"]).filter(like="_95_").isna().all(axis=None)
    assert {row["earliest_year"] for row in tables["esp_targets"]} == {None}
    (omission,) = tables["omissions"]
    assert "at least 5 years to check hindcasts against, and has 4" in omission["reason"]


def test_hindcasts_that_share_no_years_count_in_full():
    band = fit_record_band(range(0, 24, 4), range(4, 28, 4), [0.2, -0.2] * 3)
    assert band.separate_hindcasts == pytest.approx(6)
    assert band.yearly_error == pytest.approx(0.1)


@pytest.mark.parametrize(
    ("years", "errors"), [([1, 2, 3, 4, 5], [0.1] * 4), ([0, 2, 3, 4, 5], [0.1] * 5)]
)
def test_a_record_needs_an_error_and_a_later_year_for_each_origin(years, errors):
    with pytest.raises(ModelError):
        fit_record_band([0] * 5, years, errors)


def test_on_simulated_random_walks_the_band_holds_about_95_percent():
    origins, years = np.array([(o, y) for y in range(14) for o in range(max(0, y - 10), y)]).T
    held = []
    for walk in np.random.default_rng(0).normal(0, 0.1, (1000, 24)).cumsum(axis=1):
        band = fit_record_band(origins, years, walk[years] - walk[origins])
        low, high = band.around([1], [10]).band(0.95)
        held.append(low[0] < np.exp(walk[23] - walk[13]) < high[0])
    assert 0.94 < np.mean(held) < 0.99
