import numpy as np
import pandas as pd
import pytest
from linearmodels import PanelOLS
from pytest import approx
from statsmodels.datasets import grunfeld

from pvcost.models import ModelError, driscoll_kraay, fit_cost_curve

# Stata's pooled OLS of investment on value, capital and a constant, for Grunfeld's first ten firms,
# with Driscoll-Kraay errors by lag. statsmodels keeps the output among its own tests' results, in
# results_panelrobust.py and results_grunfeld_ols_robust_cluster.py.
STATA_ESTIMATES = [0.11556215606596, 0.23067848754982, -42.714369016733]
STATA_ERRORS = {
    0: [0.00767038339, 0.03750323515, 9.962331553],
    1: [0.009927638327, 0.04528867556, 11.85356175],
    4: [0.01343601776, 0.04930800664, 12.19034718],
}


def simulated(random, firms=8, periods=20, persistence=0.0):
    rows = pd.MultiIndex.from_product([range(firms), range(periods)], names=["firm", "time"])
    panel = rows.to_frame(index=False)
    errors = random.normal(0, 0.05, (firms, periods))
    for step in range(1, periods):
        errors[:, step] += persistence * errors[:, step - 1]
    panel["x"] = np.log(100 * 1.2**panel.time)
    panel["scale"] = random.uniform(0, 1, len(panel))
    panel["y"] = 0.1 * panel.firm - 0.4 * panel.x + errors.ravel()
    return panel


def fit(panel, **options):
    return fit_cost_curve(panel.firm, panel.time, np.exp(panel.x), np.exp(panel.y), **options)


@pytest.mark.parametrize("lags", STATA_ERRORS)
def test_driscoll_kraay_matches_stata(lags):
    data = grunfeld.load_pandas().data.head(200).assign(const=1)
    regressors = data[["value", "capital", "const"]]
    estimates, errors = driscoll_kraay(data.invest, regressors, data.year, lags)
    assert estimates == approx(STATA_ESTIMATES, rel=1e-6)
    assert errors == approx(STATA_ERRORS[lags], rel=1e-6)


def test_driscoll_kraay_refuses_a_missing_value():
    with pytest.raises(ModelError, match="each regressor must be a list of finite numbers"):
        driscoll_kraay([1, 2, 4], [[1], [np.nan], [3]], [1, 2, 3], lags=1)


def test_an_unbalanced_panel_matches_linearmodels_times_the_papers_factor():
    panel = simulated(np.random.default_rng(0)).sample(frac=0.8, random_state=0)
    ours = fit(panel, controls={"scale": panel.scale}, lags=2)
    indexed = panel.set_index(["firm", "time"]).sort_index()
    theirs = PanelOLS(indexed.y, indexed[["x", "scale"]], entity_effects=True).fit(
        cov_type="kernel", bandwidth=2, debiased=False, auto_df=False, count_effects=False
    )
    factor = np.sqrt(8 / 7 * 19 / 17)
    assert [term.estimate for term in ours.terms.values()] == approx(theirs.params.tolist())
    errors = [term.standard_error for term in ours.terms.values()]
    assert errors == approx((factor * theirs.std_errors).tolist())
    assert (ours.degrees_of_freedom, ours.r_squared) == approx((7, theirs.rsquared_within))


def test_the_slopes_interval_holds_the_truth_a_little_less_often_than_it_claims():
    random = np.random.default_rng(0)
    bounds = [fit(simulated(random, 10, 24)).learning_rate_interval(0.95) for _ in range(400)]
    assert 0.87 < np.mean([low < 1 - 2**-0.4 < high for low, high in bounds]) < 0.96


@pytest.mark.parametrize("persistence", [0, 0.6])
def test_prediction_intervals_hold_a_firms_later_costs(persistence):
    random, held = np.random.default_rng(1), []
    for _ in range(300):
        panel = simulated(random, periods=28, persistence=persistence)
        past, future = panel[panel.time < 20], panel[(panel.time >= 20) & (panel.firm == 0)]
        curve = fit(past)
        low, high = curve.project(
            cost=np.exp(past.y[19]),
            residual=curve.residuals[19],
            experience=np.exp(past.x[19]),
            future_experience=np.exp(future.x),
            periods_ahead=range(1, 9),
        ).band(0.95)
        held.append((low < np.exp(future.y)) & (np.exp(future.y) < high))
    assert 0.93 < np.mean(held) < 0.99


def test_a_control_that_never_varies_within_firms_is_refused():
    panel = simulated(np.random.default_rng(0))
    with pytest.raises(ModelError, match="do not vary apart"):
        fit(panel, controls={"size": 0.1 * panel.firm + 0.3})
