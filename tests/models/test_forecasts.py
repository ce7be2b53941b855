from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from statsmodels.tsa.arima_process import arma_acf

from pvcost.models import Series, fit_adaptive, fit_moore
from pvcost.models.forecasting import shocks
from tests.support.files import sample


def simulated(random, count, phi):
    errors = random.normal(0, 0.06, count + 50)
    for step in range(1, len(errors)):
        errors[step] += phi * errors[step - 1]
    growth = random.uniform(0.1, 0.3, count)
    return Series.of(np.exp(growth.cumsum()), np.exp((-0.3 * growth + errors[50:]).cumsum()))


def test_farmer_and_lafonds_photovoltaics():
    rows = pd.read_csv(sample("owid/farmer_lafond_2016.csv")).query("Entity == 'Photovoltaics'")
    prices = rows.iloc[:, 2].to_numpy()
    fit = fit_moore(Series.of(rows.Year, prices, time=rows.Year))
    assert (fit.drift, fit.volatility) == approx((-0.1004, 0.1502), abs=5e-5)
    forecast = fit.forecast(prices[-1], [2030 - 2013])
    with_normal_errors = replace(forecast, degrees_of_freedom=np.inf)
    assert 1 - with_normal_errors.probability_below(prices[-1])[0] == approx(0.049, abs=5e-4)


def test_covariances_of_summed_shocks_match_statsmodels():
    spans, grid_point = np.array([[-5, -4], [-4, -2], [-1, 0], [0, 1], [0, 3]]), 27
    correlation = arma_acf([1, -shocks.PHI[grid_point]], [1, shocks.THETA[grid_point]], 9)
    years = np.arange(-4, 4)
    covers = (years > spans[:, :1]) & (years <= spans[:, 1:])
    expected = covers @ correlation[np.abs(years[:, None] - years)] @ covers.T
    assert shocks.covariances(spans, spans)[grid_point] == approx(expected)


@pytest.mark.parametrize(("phi", "least"), [(-0.3, 0.85), (0, 0.85), (0.7, 0.78)])
def test_the_headline_band_adapts_to_shocks_that_reverse_or_last(phi, least):
    """Thirty years only partly overcome the prior, so lasting shocks leave the band too narrow."""
    random, held = np.random.default_rng(0), []
    for _ in range(250):
        series = simulated(random, 40, phi)
        past, future = series[:30], series[30:]
        forecast = fit_adaptive(past).forecast(
            past.price[-1], past.experience[-1], future.experience
        )
        low, high = forecast.band(0.9)
        held.append((low <= future.price) & (future.price <= high))
    assert least < np.mean(held) < 0.97


@pytest.mark.parametrize("count", [5, 64, 70])
def test_a_whitener_shared_between_origins_is_each_ones_own(count):
    edges = np.r_[-count - 4, -count - 1 : 1]
    spans = np.delete(np.column_stack([edges[:-1], edges[1:]]), [2, count + 1], axis=0)
    covariance, whitener = shocks.covariances(spans, spans), shocks.whitener(spans)
    whitened = whitener.matrix @ covariance @ whitener.matrix.transpose(0, 2, 1)
    assert np.allclose(whitened, np.eye(count), atol=1e-9)
    assert whitener.log_determinant == approx(-np.linalg.slogdet(covariance)[1] / 2, abs=1e-9)
