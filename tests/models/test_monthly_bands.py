"""The monthly band, on simulated surprises."""

import numpy as np
import pytest
from pytest import approx

from pvcost.models import ModelError, MonthlyShape, monthly_bands


def test_a_persistent_walk_with_no_long_swings_is_held_nine_times_in_ten_and_then_more():
    random, held = np.random.default_rng(0), []
    for _ in range(300):
        shocks = np.convolve(random.normal(0, 0.03, 90), 0.4 ** np.arange(19), "valid")
        (low, high), outcome = monthly_bands(shocks, [60], 12)[0].band(0.9), shocks[60:].cumsum()
        held.append((np.log(low) < outcome) & (outcome < np.log(high)))
    assert np.mean(held, axis=0)[[2, 11]] == approx([0.92, 0.98], abs=0.015)


def test_a_monthly_band_does_not_see_later_surprises():
    shocks = np.random.default_rng(1).normal(0, 0.03, 80)
    alone, among = monthly_bands(shocks[:30], [30])[0], monthly_bands(shocks, [30, 80])[0]
    assert alone.log_scale == approx(among.log_scale)
    with pytest.raises(ModelError, match="12 monthly changes"):
        monthly_bands(shocks, [11])


def test_a_steady_surprise_gives_the_band_that_the_formula_states():
    (band,) = monthly_bands([0.02] * 30, [30])
    volatility = 0.06 / 3**0.5
    expected = [np.hypot(0.77 * h**0.65 * volatility, 0.31 * (h / 24) ** 2) for h in (1, 12, 24)]
    assert band.log_scale[[0, 11, 23]] == approx(expected)
    assert band.degrees_of_freedom == 5


def test_a_market_that_has_calmed_narrows_the_near_band_more_than_the_far():
    random = np.random.default_rng(2)
    wild, calm = random.normal(0, 0.08, 36), random.normal(0, 0.01, 36)
    (calmed,), (stirred,) = (
        monthly_bands(np.r_[a, b], [72]) for a, b in ((wild, calm), (calm, wild))
    )
    ratio = calmed.log_scale / stirred.log_scale
    assert ratio[0] < 0.7 < 0.9 < ratio[-1] < 1


def test_a_price_that_never_moved_still_has_a_band_and_a_shape_can_remove_it():
    assert monthly_bands(np.zeros(12), [12])[0].log_scale[-1] == approx(0.31)
    assert not monthly_bands(np.zeros(12), [12], shape=MonthlyShape(swing=0))[0].log_scale.any()
