import numpy as np
import pytest
from pytest import approx
from scipy import integrate, optimize

from pvcost.models import (
    PriceGroups,
    capacity_for_price,
    fit_power_law,
    fit_wright,
    learning_investment,
    moving_windows,
    noise_effect,
)


def test_weighted_errors_are_not_rescaled_by_chi_squared(world):
    """As in the paper's table 3: tenfold errors leave the ratio, and multiply its error by ten."""
    tight, loose = (
        fit_power_law(world.experience, world.price, share * world.price) for share in (0.01, 0.1)
    )
    assert loose.progress_ratio == approx(tight.progress_ratio)
    assert loose.progress_ratio_se == approx(10 * tight.progress_ratio_se)
    assert loose.reduced_chi_squared == approx(tight.reduced_chi_squared / 100)
    theirs, covariance = optimize.curve_fit(
        lambda x, a, m: a * x**m,
        world.experience,
        world.price,
        (90, -0.4),
        0.1 * world.price,
        absolute_sigma=True,
    )
    assert (loose.slope, loose.slope_se) == approx((theirs[1], covariance[1, 1] ** 0.5), rel=1e-4)


def test_grouped_records_give_the_same_fit_as_the_records():
    random = np.random.default_rng(0)
    experience = np.repeat([1, 3, 9, 20, 50], [4, 1, 30, 12, 60])
    price = 10 * experience**-0.2 * random.lognormal(0, 0.15, len(experience))
    groups = PriceGroups.of(experience, price)
    ours, direct = groups.fit_records(), fit_power_law(experience, price)
    for name in ("n", "slope", "slope_se", "r_squared", "reduced_chi_squared"):
        assert getattr(ours, name) == approx(getattr(direct, name), rel=1e-6)
    assert (groups.fit_means().n, groups.fit_weighted_means().n) == (5, 4)
    assert groups.fit_weighted_means().slope == approx(-0.2, abs=0.04)


def test_each_moving_window_is_its_own_regression_and_none_spans_a_gap(world):
    windows = moving_windows(world[world.time != 2000], 10)
    assert [fit.first for fit in windows] == [*range(1976, 1991), *range(2001, 2016)]
    alone = world.between(2005, 2014)
    assert windows[19].slope == approx(fit_wright(alone.experience, alone.price).slope)


def test_more_noise_means_a_worse_fit_and_a_larger_error(world):
    effects = [noise_effect(world.experience, world.price, level) for level in (0, 25, 150)]
    assert effects[0].progress_ratio_shift == approx(0, abs=1e-9)
    assert effects[0].r_squared > effects[1].r_squared > effects[2].r_squared
    assert (
        effects[0].progress_ratio_se < effects[1].progress_ratio_se < effects[2].progress_ratio_se
    )


@pytest.mark.parametrize("ratio", [0.8, 0.5])
def test_learning_investment_is_the_area_above_the_target(ratio):
    start = {"price": 2.0, "capacity": 8.0, "progress_ratio": ratio}
    area, _ = integrate.quad(
        lambda x: 2 * (x / 8) ** np.log2(ratio) - 0.7, 8, capacity_for_price(0.7, **start)
    )
    assert learning_investment(0.7, **start) == approx(area)
    assert learning_investment(3.0, **start) == 0
