from dataclasses import replace

import numpy as np
import pytest
import statsmodels.api as sm
from pytest import approx
from statsmodels.datasets import longley
from statsmodels.stats.outliers_influence import variance_inflation_factor

from pvcost.analyses.history import read_history
from pvcost.models import ExperienceSlope, Series, fit_batch, fit_factors, rank_periods
from tests.support.files import market_csv
from tests.support.warehouses import built_from, one

DRIVERS = ["polysilicon_price", "silver_price"]
# Certified estimates and their standard deviations: NIST Statistical Reference Datasets, Longley.
LONGLEY = [
    (-3482258.63459582, 890420.383607373),
    (15.0618722713733, 84.9149257747669),
    (-0.358191792925910e-01, 0.334910077722432e-01),
    (-2.02022980381683, 0.488399681651699),
    (-1.03322686717359, 0.214274163161675),
    (-0.511041056535807e-01, 0.226073200069370),
    (1829.15146461355, 455.478499142212),
]


def test_batched_regressions_match_statsmodels():
    random = np.random.default_rng(0)
    regressors = sm.add_constant(random.normal(size=(40, 2)))
    outcome, samples = random.normal(size=40), random.random((25, 40)) < 0.5
    batch = fit_batch(regressors, outcome, samples)
    for row, chosen in enumerate(samples):
        theirs = sm.OLS(outcome[chosen], regressors[chosen]).fit()
        assert batch.coefficients[row] == approx(theirs.params)
        assert batch.standard_errors[row] == approx(theirs.bse)
        assert batch.r_squared[row] == approx(theirs.rsquared)
        assert batch.predict(row, regressors)[1] == approx(theirs.get_prediction(regressors).se_obs)


def test_batched_regression_meets_nists_longley():
    data = longley.load_pandas()
    values, errors = np.transpose(LONGLEY)
    regressors = sm.add_constant(data.exog.to_numpy())
    fit = fit_batch(regressors, data.endog.to_numpy(), np.ones((1, 16), bool))
    assert fit.coefficients[0] == approx(values, rel=1e-8)
    assert fit.standard_errors[0] == approx(errors, rel=1e-8)


def test_a_regression_that_is_not_identified_is_nan_and_spoils_no_other():
    regressors = np.column_stack([np.ones(8), [1, 1, 1, 1, 2, 3, 4, 5]])
    batch = fit_batch(regressors, 2 * regressors[:, 1], np.arange(8) < [[4], [8]])
    assert np.isnan(batch.coefficients[0]).all()
    assert batch.coefficients[1] == approx([0, 2], abs=1e-12)


def test_de_la_tours_learning_rate():
    curve = ExperienceSlope(slope=-0.3238485, slope_se=0.0066287, degrees_of_freedom=27, n=29)
    assert curve.learning_rate == approx(0.201, abs=5e-4)
    assert curve.learning_rate_interval() == approx((0.193, 0.209), abs=5e-4)


@pytest.mark.parametrize(
    ("coefficients", "silicon", "price"),
    [
        ((2.776797, -0.3330933, 0.3341498), 20, 0.63),
        ((2.776797, -0.3330933, 0.3341498), 40, 0.79),
        ((3.803175, -0.3238485, 0), 20, 0.72),
    ],
)
def test_de_la_tours_forecasts_for_2020(coefficients, silicon, price):
    """Simulated prices on the paper's curves, fitted and carried to 345,000 MW."""
    experience, past_silicon = np.geomspace(100, 8000, 17), 30 + 10 * np.sin(np.arange(17))
    constant, slope, elasticity = coefficients
    prices = np.exp(constant) * experience**slope * past_silicon**elasticity
    fit = fit_factors(Series.of(experience, prices, drivers={"silicon": past_silicon}), ["silicon"])
    assert fit.forecast([345_000], {"silicon": [silicon]}).median[0] == approx(price, abs=5e-3)


def test_variance_inflation_matches_statsmodels(bundled):
    fit = fit_factors(read_history(bundled, "World", 1976, DRIVERS), DRIVERS)
    theirs = [variance_inflation_factor(fit.regressors, column) for column in (1, 2, 3)]
    assert list(fit.variance_inflation.values()) == approx(theirs)


def test_the_best_period_leaves_out_a_planted_shortage():
    time = np.arange(30)
    noise = np.random.default_rng(0).normal(0, 0.01, 30)
    series = Series.of(1.3**time, np.exp(-0.1 * time + noise), time=time)
    best = rank_periods(replace(series, price=series.price * np.where(time > 24, 2, 1)))[0]
    assert best.first <= 3
    assert 21 <= best.last <= 24


def test_the_knowledge_stock_lags_and_depreciates():
    spending = [
        f"public_rd,World,{year},100,million USD,2025," for year in (2000, 2001, 2002, 2004)
    ]
    spending += [f"cpi,United States,{year},100,index,," for year in (2000, 2025)]
    spending += [f"module_price,World,{year},1,USD/W,2025," for year in range(2000, 2009)]
    spending += [f"cumulative_capacity,World,{year},{year},MW,," for year in range(2000, 2009)]
    studies = {"rd_depreciation": 0.2, "rd_lag_years": 3}
    warehouse = built_from(market_csv(*spending), bundled=False, studies=studies)
    assert one(warehouse, "mart.drivers", driver="rd_stock", year=2005).value == approx(244)
    stock = read_history(warehouse, "World", 2000, ["rd_stock"]).drivers["rd_stock"]
    assert np.flatnonzero(np.isfinite(stock)).tolist() == [3, 4, 5]


def test_dearer_silicon_means_dearer_modules(bundled):
    low, high = (
        one(
            bundled,
            "results.silicon_forecasts",
            scenario="central",
            silicon_scenario=name,
            year=2035,
        )
        for name in ("low", "high")
    )
    assert (low.polysilicon_real_usd_per_kg, high.polysilicon_real_usd_per_kg) == (5, 20)
    assert 1.1 < high.median_real_usd_per_w / low.median_real_usd_per_w < 2
