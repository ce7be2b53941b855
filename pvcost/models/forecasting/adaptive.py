"""Wright's law from the last price, with bands fitted to each technology."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pvcost.models.core.bands import PriceForecast
from pvcost.models.core.errors import ModelError
from pvcost.models.core.inputs import Floats, positive_array
from pvcost.models.core.series import Series
from pvcost.models.forecasting import shocks
from pvcost.models.forecasting.differences import log_steps


@dataclass(frozen=True)
class Prior:
    """What other technologies suggest. The defaults were chosen on 34, none of them PV."""

    correlation: float = 0.1
    """The expected correlation of one period's shock with the next."""
    correlation_sd: float = 0.3
    """The standard deviation of a normal prior about `correlation`."""
    shock_sd: float = 0.05
    """The expected standard deviation of one period's shock, in log price."""
    shock_weight: float = 4
    """How many observations `shock_sd` counts for."""
    slope_drift_sd: float = 0.05
    """How far the future's slope may differ from the past's, as a standard deviation."""


@dataclass(frozen=True, eq=False)
class AdaptiveFit:
    """The adaptive model, fitted to one history by `fit_adaptive`."""

    slope: float
    """The change in log price for a unit change in log experience; negative if prices fall."""
    prior: Prior
    """The prior that the bands use."""
    spans: NDArray[np.int64]
    """The first and last period of each step used. The last observation is period 0."""
    growth: Floats
    """Each step's change in log experience."""
    change: Floats
    """Each step's change in log price."""

    def forecast(
        self,
        last_price: float,
        last_experience: float,
        future_experience: ArrayLike,
        horizons: ArrayLike | None = None,
    ) -> PriceForecast:
        """Forecast the price along a path of experience.

        Parameters
        ----------
        last_price
            The real price to start from, such as USD/W. It may be another benchmark's.
        last_experience
            Cumulative volume at that price, such as MW.
        future_experience
            Cumulative volume at each horizon, in the unit of `last_experience`.
        horizons
            Whole periods ahead, one for each value of `future_experience`. By default 1, 2, ...

        Returns
        -------
        forecast
            One distribution for each horizon, in the unit of `last_price`. Its degrees of freedom
            are the number of steps − 1 + `Prior.shock_weight`.
        """
        ahead = np.log(positive_array(future_experience, "future experience") / last_experience)
        horizon = np.arange(1, len(ahead) + 1) if horizons is None else np.asarray(horizons, int)
        past, prior = len(self.growth), self.prior

        # Whitened by each (φ, θ), the past is an ordinary regression through the origin.
        whitener = shocks.whitener(self.spans)
        links = shocks.covariances(self.spans, np.column_stack([0 * horizon, horizon]))
        known = np.broadcast_to(np.column_stack([self.growth, self.change]), (len(links), past, 2))
        whitened = whitener.matrix @ np.concatenate([known, links], axis=2)
        x, y, links = whitened[:, :, 0], whitened[:, :, 1], whitened[:, :, 2:]
        information = np.sum(x * x, axis=1, keepdims=True)
        slope = np.sum(x * y, axis=1, keepdims=True) / information
        squares = np.sum((y - slope * x) ** 2, axis=1) + prior.shock_weight * prior.shock_sd**2
        freedom = past - 1 + prior.shock_weight

        log_weight = (
            -0.5 * ((shocks.NEXT_CORRELATION - prior.correlation) / prior.correlation_sd) ** 2
            + whitener.log_determinant
            - 0.5 * np.log(information[:, 0])
            - freedom / 2 * np.log(np.maximum(squares, 1e-300))
        )
        weight = np.exp(log_weight - log_weight.max())

        lever = ahead - np.einsum("gp,gph->gh", x, links)
        expected = slope * lever + np.einsum("gp,gph->gh", y, links)
        to_come = shocks.variances(horizon) - np.sum(links**2, axis=1)
        squared_error = (
            (squares / freedom)[:, None] * (to_come + lever**2 / information)
            + (expected - self.slope * ahead) ** 2
            + (prior.slope_drift_sd * ahead) ** 2
        )
        spread = np.sqrt(weight @ squared_error / weight.sum())
        return PriceForecast(np.log(last_price) + self.slope * ahead, spread, freedom)


def fit_adaptive(series: Series, prior: Prior = Prior()) -> AdaptiveFit:
    """Fit Wright's law from the last price, with bands that adapt.

    Parameters
    ----------
    series
        Real prices and experience, at least four observations. Time may have gaps. A step across a
        splice is left out.
    prior
        What to expect of the shocks before seeing this history.

    Returns
    -------
    fit
        The slope and the past steps. `AdaptiveFit.forecast` gives the median and the bands.

    Raises
    ------
    ModelError
        If fewer than three steps are comparable, or experience does not grow over them.

    Notes
    -----
    The model is pvcost's own, so it has no equation in a paper. It builds on the two below, which
    `fit_differences` and `fit_moore` follow.

        Δ ln price = slope · Δ ln experience + e(t)
        e(t)       = φ·e(t−1) + u(t) + θ·u(t−1)
        slope      = Σ Δ ln price / Σ Δ ln experience
        median     = last price · (future experience / last experience)^slope

    The square of the band's scale is that median's mean squared error in logs: from future shocks,
    from error in the slope, and from drift in the slope. It is averaged over 56 pairs of φ (0 to
    0.95) and θ (−0.8 to 0.4), each weighted by the prior and by how well it explains this history.
    A price that runs in long swings gets wider bands than one whose shocks reverse. The forecast
    knows no floor, and in hindcasts of PV its bands are too narrow.

    References
    ----------
    Lafond et al., "How Well Do Experience Curves Predict Technological Progress?" (2018).
    Farmer and Lafond, "How Predictable Is Technological Progress?" (2016).
    """
    growth, change, _ = log_steps(series.experience, series.price, series.comparable)
    if growth.sum() <= 0:
        raise ModelError("experience does not grow, so its effect cannot be measured")
    used, time = series.comparable, series.time - series.time[-1]
    spans = np.column_stack([time[:-1], time[1:]])[used]
    return AdaptiveFit(float(change.sum() / growth.sum()), prior, spans, growth[used], change[used])
