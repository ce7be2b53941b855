import math

import numpy as np
import pytest
from pytest import approx
from statsmodels.regression.linear_model import OLS
from statsmodels.stats.stattools import durbin_watson

from pvcost.models import ModelError, capacity_for_price, fit_wright, growth_to_reach
from tests.support.warehouses import one


@pytest.mark.parametrize(
    ("last_year", "slope", "error"), [(2004, -0.36416, 0.00775), (2024, -0.38539, 0.00863)]
)
def test_world_slope(world, last_year, slope, error):
    kept = world.time <= last_year
    fit = fit_wright(world.experience[kept], world.price[kept])
    assert (fit.slope, fit.slope_se) == approx((slope, error), abs=5e-6)


def test_every_figure_of_the_fit_is_that_of_statsmodels(world):
    fit, x = fit_wright(world.experience, world.price), np.log(world.experience)
    theirs = OLS(np.log(world.price), np.column_stack([np.ones_like(x), x])).fit()
    ours = fit.intercept, fit.slope, fit.slope_se, fit.r_squared, fit.durbin_watson
    expected = *theirs.params, theirs.bse[1], theirs.rsquared, durbin_watson(theirs.resid)
    assert ours == approx(expected, rel=1e-11)


def test_experience_that_differs_only_by_rounding_gives_no_slope():
    with pytest.raises(ModelError, match="experience"):
        fit_wright([100, 100 + 1e-11, 100 + 2e-11], [3, 2, 1])


def test_the_run_stores_the_progress_ratio_and_its_error(bundled):
    row = one(bundled, "results.experience_curves", series="World", method="ols_logs")
    assert row.progress_ratio == approx(2**-0.38539, abs=1e-5)
    assert row.progress_ratio_se == approx(math.log(2) * 2**-0.38539 * 0.00863, abs=1e-5)


@pytest.mark.parametrize(
    ("target_eur", "capacity_gw"),
    [(1.0, 49.0), (0.8, 96.0), (0.75, 117), (0.6, 228), (0.4, 774), (0.3, 1841)],
)
def test_van_sark_table_5(target_eur, capacity_gw):
    needed = capacity_for_price(
        target_eur, price=2.28 * 0.797043, capacity=8.07, progress_ratio=0.7944
    )
    assert needed == approx(capacity_gw, rel=0.01)


def test_van_sark_growth_for_the_first_target():
    needed = capacity_for_price(1.0, price=2.28 * 0.797043, capacity=8.07, progress_ratio=0.7944)
    assert growth_to_reach(needed, capacity=8.07, years=7) == approx(0.294, abs=2e-3)


@pytest.mark.parametrize(
    ("experience", "price", "reason"),
    [
        ([1, 2], [2, 1], "at least 3"),
        ([1, 2, 3], [2, 0, 1], "above zero"),
        ([1, 2, 3], [2, math.nan, 1], "finite"),
        ([2, 2, 2], [3, 2, 1], "never changes"),
        ([1, 2, 3, 4], [3, 2, 1], "4 values of experience but 3 prices"),
    ],
)
def test_data_that_cannot_carry_a_curve_give_a_reason(experience, price, reason):
    with pytest.raises(ModelError, match=reason):
        fit_wright(experience, price)
