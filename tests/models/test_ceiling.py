"""The path toward a ceiling, and the interval on a share of overlapping tests."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from statsmodels.stats.proportion import proportion_confint

from pvcost.models import ModelError, fit_ceiling, held_share

YEARS = np.arange(30)


def test_a_gompertz_curve_is_continued_exactly_and_has_no_error():
    curve = 500 * np.exp(-6 * np.exp(-0.07 * YEARS))
    fit = fit_ceiling(curve[:20], 500)
    assert fit.capacity(YEARS[1:11]) == approx(curve[20:])
    assert fit.band(YEARS[1:11]) == (approx(curve[20:]), approx(curve[20:]))


@given(st.lists(st.floats(0.01, 3), min_size=3, max_size=15), st.floats(1.01, 1000))
def test_the_band_lies_between_the_last_capacity_and_the_ceiling(growth, room):
    capacity = np.cumprod(1 + np.array(growth))
    fit, ahead = fit_ceiling(capacity, room * capacity[-1]), np.arange(1, 60)
    low, high = fit.band(ahead, 0.99)
    ordered = [np.full(59, capacity[-1]), low, fit.capacity(ahead), high, np.full(59, fit.ceiling)]
    assert (np.diff(np.log(ordered), axis=0) > -1e-9).all()


def test_a_year_without_growth_takes_the_speed_of_the_one_before():
    assert fit_ceiling([1, 2, 4, 4], 100).speed == approx(fit_ceiling([1, 2, 4], 100).speed)


@pytest.mark.parametrize(
    ("capacity", "reason"), [([5, 5], "no year of growth"), ([5, 10], "reached"), ([1, 2], "short")]
)
def test_a_history_that_gives_no_band_says_why(capacity, reason):
    with pytest.raises(ModelError, match=reason):
        fit_ceiling(capacity, 10).band([1])


def test_tests_that_do_not_overlap_have_jeffreys_interval():
    share = held_share(32, 39, span=39, horizon=1)
    assert (share.low_90, share.high_90) == approx(proportion_confint(32, 39, 0.1, "jeffreys"))


def test_overlapping_tests_count_for_as_many_as_fit_end_to_end():
    share = held_share(60, 80, span=96, horizon=12)
    assert (share.share, share.separate_tests) == (0.75, 8)
    assert (share.low_90, share.high_90) == approx(proportion_confint(6, 8, 0.1, "jeffreys"))
