"""The headline forecast: Wright's law from the last price, with bands fitted to each technology.

    Δ ln price = slope · Δ ln experience + e(t)        e(t) = φ·e(t−1) + u(t) + θ·u(t−1)

The median takes the slope from the whole fall in price over the whole growth in experience. The
band is that median's mean squared error, averaged over a grid of (φ, θ), each weighted by a prior
and by how well it explains this technology's past. One whose price runs in long swings gets wider
bands than one whose shocks reverse.
"""

from dataclasses import dataclass
from itertools import product

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pvcost.models.bands import PriceForecast
from pvcost.models.differences import log_steps
from pvcost.models.errors import ModelError
from pvcost.models.inputs import Floats, positive_array
from pvcost.models.series import Series

_PHI, _THETA = np.transpose(
    list(product([0, 0.2, 0.4, 0.55, 0.7, 0.8, 0.9, 0.95], [-0.8, -0.6, -0.4, -0.2, 0, 0.2, 0.4]))
)
_NEXT_CORRELATION = (1 + _PHI * _THETA) * (_PHI + _THETA) / (1 + 2 * _PHI * _THETA + _THETA**2)


@dataclass(frozen=True)
class Prior:
    """What other technologies suggest. The defaults were chosen on 34, none of them PV."""

    correlation: float = 0.1
    """Of one year's shock with the next."""
    correlation_sd: float = 0.3
    shock_sd: float = 0.05
    shock_weight: float = 4
    """How many observations `shock_sd` counts for."""
    slope_drift_sd: float = 0.05
    """How far the future's slope may differ from the past's."""


@dataclass(frozen=True, eq=False)
class AdaptiveFit:
    slope: float
    prior: Prior
    spans: NDArray[np.int64]
    """The first and last period of each step, counted back from the last observation."""
    growth: Floats
    change: Floats

    def forecast(
        self,
        last_price: float,
        last_experience: float,
        future_experience: ArrayLike,
        horizons: ArrayLike | None = None,
    ) -> PriceForecast:
        """`horizons` are whole periods ahead: 1, 2, ... if not given."""
        ahead = np.log(positive_array(future_experience, "future experience") / last_experience)
        horizon = np.arange(1, len(ahead) + 1) if horizons is None else np.asarray(horizons, int)
        past, prior = len(self.growth), self.prior
        covariance = _covariances(np.r_[self.spans, np.column_stack([0 * horizon, horizon])])

        # Whitened by each (φ, θ), the past is an ordinary regression through the origin.
        root = np.linalg.cholesky(covariance[:, :past, :past])
        known = np.broadcast_to(np.column_stack([self.growth, self.change]), (len(_PHI), past, 2))
        whitened = np.linalg.solve(root, np.concatenate([known, covariance[:, :past, past:]], 2))
        x, y, links = whitened[:, :, 0], whitened[:, :, 1], whitened[:, :, 2:]
        information = np.sum(x * x, axis=1, keepdims=True)
        slope = np.sum(x * y, axis=1, keepdims=True) / information
        squares = np.sum((y - slope * x) ** 2, axis=1) + prior.shock_weight * prior.shock_sd**2
        freedom = past - 1 + prior.shock_weight

        log_weight = (
            -0.5 * ((_NEXT_CORRELATION - prior.correlation) / prior.correlation_sd) ** 2
            - np.log(np.diagonal(root, axis1=1, axis2=2)).sum(axis=1)
            - 0.5 * np.log(information[:, 0])
            - freedom / 2 * np.log(np.maximum(squares, 1e-300))
        )
        weight = np.exp(log_weight - log_weight.max())

        lever = ahead - np.einsum("gp,gph->gh", x, links)
        expected = slope * lever + np.einsum("gp,gph->gh", y, links)
        shocks = np.diagonal(covariance, axis1=1, axis2=2)[:, past:] - np.sum(links**2, axis=1)
        squared_error = (
            (squares / freedom)[:, None] * (shocks + lever**2 / information)
            + (expected - self.slope * ahead) ** 2
            + (prior.slope_drift_sd * ahead) ** 2
        )
        spread = np.sqrt(weight @ squared_error / weight.sum())
        return PriceForecast(np.log(last_price) + self.slope * ahead, spread, freedom)


def fit_adaptive(series: Series, prior: Prior = Prior()) -> AdaptiveFit:
    growth, change, _ = log_steps(series.experience, series.price, series.comparable)
    if growth.sum() <= 0:
        raise ModelError("experience does not grow, so its effect cannot be measured")
    used, time = series.comparable, series.time - series.time[-1]
    spans = np.column_stack([time[:-1], time[1:]])[used]
    return AdaptiveFit(float(change.sum() / growth.sum()), prior, spans, growth[used], change[used])


def _covariances(spans: NDArray[np.int64]) -> Floats:
    """For each (φ, θ), the covariances of the sums of shocks over these spans of periods."""
    first, last = spans.T
    lags = np.arange(last.max() - first.min())
    correlation = _NEXT_CORRELATION[:, None] * _PHI[:, None] ** np.maximum(lags - 1, 0)
    # Half the variance of a sum of 0, 1, 2, ... shocks, from which every covariance follows.
    correlation[:, 0] = 0.5
    half = np.pad(correlation.cumsum(axis=1).cumsum(axis=1), ((0, 0), (1, 0)))

    def across(one: NDArray[np.int64], other: NDArray[np.int64]) -> Floats:
        return np.asarray(half[:, np.abs(one[:, None] - other)])

    return across(last, first) + across(first, last) - across(last, last) - across(first, first)
