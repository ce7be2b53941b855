"""The headline model and its companions, on simulated histories whose truth is known."""

import numpy as np
import pytest
from pytest import approx

from pvcost.models import (
    CostPrior,
    ModelError,
    PriceForecast,
    Series,
    Start,
    fit_adaptive,
    fit_cost_aware,
    future_additions,
    widen_for_deployment,
)

YEARS = np.arange(1990, 2020)
CAPACITY = 100 * 1.3 ** (YEARS - 1990)
FUTURE = CAPACITY[-1] * np.array([1.2, 1.5, 1.9])
# Two shortages, the second under way at the end.
SILICON = dict.fromkeys(YEARS.tolist(), 20.0) | {2005: 60.0, 2006: 160.0, 2007: 40.0, 2019: 80.0}


def history(elasticity=0.0, noise=0.05, seed=0):
    walk = np.random.default_rng(seed).normal(0, noise, len(YEARS)).cumsum()
    dearness = np.array(list(SILICON.values())) / 20
    return Series.of(
        CAPACITY, 90 * CAPACITY**-0.3 * dearness**elasticity * np.exp(walk), time=YEARS
    )


def start_of(series, **known):
    return Start(series.price[-1], 2019, CAPACITY[-1], **known)


def test_with_no_costs_known_it_is_the_adaptive_model():
    series = history()
    ours = fit_cost_aware(series).forecast(start_of(series), [2020, 2021, 2022], FUTURE)
    plain = fit_adaptive(series).forecast(series.price[-1], CAPACITY[-1], FUTURE)
    assert np.array([ours.median, *ours.band(0.9)]) == approx(
        np.array([plain.median, *plain.band(0.9)])
    )


@pytest.mark.parametrize("elasticity", [0.05, 0.4])
def test_a_known_elasticity_and_slope_are_recovered(elasticity):
    fit = fit_cost_aware(history(elasticity, noise=0.002), SILICON)
    assert (fit.elasticity, fit.learning.slope) == approx((elasticity, -0.3), abs=0.04)


def test_the_premium_and_the_margin_fade_and_half_of_that_widens_the_band():
    series = history(0.25, noise=0)
    fit = fit_cost_aware(series, SILICON, CostPrior(elasticity_sd=0))
    forecast = fit.forecast(start_of(series, margin=-0.1), [2020, 2021, 2022], FUTURE)
    faded = (1 - 0.6 ** np.arange(1, 4)) * (0.25 * np.log(4) - 0.1)
    learnt = (FUTURE / CAPACITY[-1]) ** -0.3
    assert forecast.median == approx(series.price[-1] * learnt * np.exp(-faded))
    plain = fit_adaptive(history(noise=0)).forecast(1, CAPACITY[-1], FUTURE)
    assert forecast.log_scale**2 == approx(plain.log_scale**2 + faded**2 / 4)


def test_a_benchmarks_volatility_counts_for_more_as_its_history_grows():
    world = history()
    fit, walk = fit_cost_aware(world), world.price / (90 * CAPACITY**-0.3)
    wild = Series.of(CAPACITY, world.price * walk**2, time=YEARS)
    short, long = (fit.volatility_of(wild[-years:])[0] for years in (1, 30))
    assert short == 1
    assert long == approx(np.sqrt((4 + 29 * 3**2) / (4 + 29)), rel=0.05)


def test_additions_go_on_from_the_last_year_that_had_any():
    assert future_additions([10, 30, 70, 70], 0.5, 2) == approx([60, 90])
    with pytest.raises(ModelError, match="no year of growth"):
        future_additions([5, 5], 0, 1)


def test_deployment_widens_the_band_by_the_rules_own_past_error():
    # Each year added twice what the rule, with no growth, expected.
    capacity, given = [1, 2, 4, 8, 16], PriceForecast(np.zeros(1), np.full(1, 1e-9), np.inf)
    low, high = widen_for_deployment(given, -0.3, capacity, 0, [1], [24]).band(0.9)
    more, less = 16 + 8 * 2**1.644854, 16 + 8 / 2**1.644854
    assert (low[0], high[0]) == approx(((more / 24) ** -0.3, (less / 24) ** -0.3), rel=1e-5)


def test_a_lopsided_bands_chances_agree_with_its_ends():
    given = PriceForecast(np.zeros(1), np.full(1, 0.1), 9)
    forecast = widen_for_deployment(given, -0.3, [1, 2, 4, 8, 16], 0, [3], [40])
    chances = [forecast.probability_below(end)[0] for end in forecast.band(0.8)]
    assert chances == approx([0.1, 0.9])


def test_a_part_year_keeps_its_length():
    series = history()
    fit, starts = fit_cost_aware(series), 2019 + np.arange(12) / 12
    scales = [
        fit.forecast(Start(1, time, CAPACITY[-1]), [2020, 2022], FUTURE[[0, 2]]).log_scale
        for time in starts
    ]
    assert (np.diff(scales, axis=0) < 0).all()
    whole = fit.learning.forecast(1, CAPACITY[-1], FUTURE[[2, 2]], [2, 3]).log_scale
    assert scales[6][1] ** 2 == approx(np.mean(whole**2))


def test_a_band_from_december_has_the_variance_of_a_random_walk():
    walk = np.random.default_rng(0).normal(0, 0.03, (4000, 12, 12)).reshape(4000, -1).cumsum(axis=1)
    years = walk.reshape(4000, 12, 12).mean(axis=2)
    from_means, from_december = (
        np.var(years[:, 1:] - start[:, None], axis=0) for start in (years[:, 0], walk[:, 11])
    )
    fit = fit_cost_aware(history())
    of_means, of_december = (
        fit.forecast(Start(1, time, 1, length=length), [2022, 2023], [1, 1]).log_scale ** 2
        for time, length in ((2019, 1), (2019 + 5.5 / 12, 1 / 12))
    )
    # Both lose the same share of one year's growth in variance.
    lost = (from_means[3] - from_december[3]) / (from_means[3] - from_means[2])
    assert (of_means[1] - of_december[1]) / (of_means[1] - of_means[0]) == approx(lost, abs=0.05)
