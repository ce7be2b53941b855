from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from benchmarks.headline_prior import other_technologies
from pvcost.analyses.history import read_history
from pvcost.models import (
    Hindcast,
    Series,
    all_contenders,
    hindcast,
    interval_score,
    score,
)
from tests.support.files import sample
from tests.support.warehouses import one
from warehouse.queries import fetch_rows

SCORES = "(from results.hindcast_scores where league = 'protocol' and horizon is null)"
OVERALL = f"(from {SCORES} where series = 'World')"


def on_other_technologies(model):
    contender = next(each for each in all_contenders() if each.model == model)
    rows = [
        row
        for series in other_technologies(sample("pcdb"))
        for row in hindcast(series, [contender])
    ]
    actual, low, high = np.transpose([(row.actual, row.low_90, row.high_90) for row in rows])
    return np.mean((low <= actual) & (actual <= high)), interval_score(actual, low, high).mean()


@pytest.mark.parametrize(
    ("model", "mape", "coverage", "points"),
    [
        ("wright_ols", 0.378, 0.35, 3.00),
        ("wright_differences", 0.275, 0.72, 1.90),
        ("moore", 0.452, 0.75, None),
    ],
)
def test_published_methods_on_world_prices(bundled, model, mape, coverage, points):
    row = one(bundled, OVERALL, model=model, training_window="expanding")
    assert (row.forecasts, row.mape) == (345, approx(mape, abs=5e-4))
    assert row.coverage == approx(coverage, abs=5e-3)
    assert points is None or row.interval_score == approx(points, abs=5e-3)


@pytest.mark.parametrize(
    ("model", "coverage", "points"),
    [("wright_ols", 0.52, 2.36), ("wright_differences", 0.92, 1.25)],
)
def test_published_methods_on_other_technologies(model, coverage, points):
    assert on_other_technologies(model) == approx((coverage, points), abs=5e-3)


def test_the_headline_model_on_other_technologies():
    coverage, points = on_other_technologies("wright_adaptive")
    assert 0.85 <= coverage <= 0.95
    assert points < 1.05


def test_the_headline_model_has_the_best_band_on_world_prices(bundled):
    league = fetch_rows(bundled, f"from {OVERALL} order by interval_score")
    assert league[0].is_headline
    assert league[0].coverage == max(row.coverage for row in league)
    assert {row.forecasts for row in league} == {345}


@pytest.mark.parametrize(
    ("series", "model", "record"),
    [
        ("World", "cost_aware", (345, 0.205, 0.82, 1.40)),
        ("World", "wright_adaptive", (345, 0.288, 0.78, 1.60)),
        ("China", "cost_aware", (45, 0.363, 0.87, 1.31)),
        ("China", "wright_adaptive", (45, 0.451, 0.62, 1.96)),
    ],
)
def test_each_benchmarks_record_is_as_the_manual_has_it(bundled, series, model, record):
    row = one(bundled, SCORES, series=series, model=model)
    assert (row.forecasts, row.mape, row.coverage, row.interval_score) == approx(record, abs=6e-3)


def test_prices_after_an_origin_cannot_change_its_forecasts(bundled):
    drivers = ["polysilicon_price"]
    series = read_history(bundled, "World", 1976, drivers).between(1976, 2000)
    shaken = series.price * np.where(series.time > 1992, np.linspace(3, 0.2, len(series)), 1)
    before, after = hindcast(series), hindcast(replace(series, price=shaken))
    pairs = [(old, replace(new, actual=old.actual)) for old, new in zip(before, after, strict=True)]
    assert len({(row.model, row.training_window) for row in before if row.origin <= 1992}) == 16
    assert all(old == new for old, new in pairs if old.origin <= 1992)
    assert all(old != new for old, new in pairs if old.origin > 1992 and old.median and new.median)


def test_cutting_off_the_later_data_changes_no_forecast(world):
    whole = {
        (row.model, row.training_window, row.origin, row.horizon): row
        for row in hindcast(world[:22])
    }
    for row in hindcast(world[:15]):
        same = whole[row.model, row.training_window, row.origin, row.horizon]
        assert (row.median, row.high_90) == approx((same.median, same.high_90))


def test_a_failed_fit_counts_against_its_model():
    def forecast(model, origin, median):
        band = (median, median * 0.9, median * 1.1) if median else (None, None, None)
        return Hindcast(model, "expanding", origin, 1, 1.0, *band, False, False, None)

    rows = [forecast("steady", 1, 1.05), forecast("steady", 2, 1.5)]
    rows += [forecast("shy", 1, 1.05), forecast("shy", 2, None), forecast("shy", 3, 1.0)]
    steady, shy = (each for each in score(rows) if each.horizon is None)
    assert (shy.forecasts, shy.failures, shy.coverage) == (2, 1, 0.5)
    assert (shy.mape, shy.interval_score) == (steady.mape, steady.interval_score)


def test_a_horizon_counts_years_across_a_gap_and_stops_at_a_splice():
    time = np.array([*range(2000, 2010), 2012, 2013])
    price = np.exp(-0.1 * (time - 2000) + np.random.default_rng(0).normal(0, 0.03, 12))
    series = Series.of(1.3 ** (time - 2000), price, time=time, continues=time != 2013)
    assert {(row.origin, row.horizon) for row in hindcast(series)} == {(2009, 3)}
