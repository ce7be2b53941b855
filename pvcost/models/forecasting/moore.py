"""Forecasts that ignore experience: a random walk in log price, with drift or without."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pvcost.models.core.bands import PriceForecast
from pvcost.models.core.inputs import Floats, positive_array, require_count
from pvcost.models.core.series import Series

FARMER_LAFOND_THETA = 0.63


@dataclass(frozen=True)
class MooreFit:
    """A random walk in log price with drift, from `fit_moore`."""

    drift: float
    """μ, the mean change in log price for each period; negative if prices fall."""
    volatility: float
    """K, the standard deviation of one period's change in log price."""
    steps: int
    """m, how many changes it was fitted to."""
    theta: float = FARMER_LAFOND_THETA
    """θ, the share of each shock that carries into the next period."""

    def forecast(self, last_price: float, horizons: ArrayLike) -> PriceForecast:
        """Forecast the price, allowing for future shocks and for error in the drift.

        Parameters
        ----------
        last_price
            The real price to start from, such as USD/W.
        horizons
            Periods ahead, τ, each at least 1.

        Returns
        -------
        forecast
            One distribution for each horizon, in the unit of `last_price`, with m − 1 degrees of
            freedom.

        Notes
        -----
        Log price has the median ln `last_price` + μ·τ, and:

            variance = K² · [−2θ + (1 + 2·(m − 1)·θ/m + θ²)·(τ + τ²/m)] / (1 + θ²)

        References
        ----------
        Farmer and Lafond, "How Predictable Is Technological Progress?" (2016).
        """
        ahead, steps, theta = positive_array(horizons, "horizons"), self.steps, self.theta
        growth = (1 + 2 * (steps - 1) * theta / steps + theta**2) * (ahead + ahead**2 / steps)
        spread = self.volatility * np.sqrt((growth - 2 * theta) / (1 + theta**2))
        return PriceForecast(np.log(last_price) + self.drift * ahead, spread, steps - 1)


def fit_moore(series: Series, theta: float = FARMER_LAFOND_THETA) -> MooreFit:
    """Fit Moore's law: the price falls at a steady rate with time, whatever the experience.

    Parameters
    ----------
    series
        Real prices. Time may have gaps. A step across a splice is left out.
    theta
        θ, the share of each shock that carries into the next period. It is not estimated: the
        default is the paper's.

    Returns
    -------
    fit
        The drift and the volatility, for each period.

    Raises
    ------
    ModelError
        If fewer than three steps are comparable.

    Notes
    -----
    A step over a gap counts for its length.

        Δ ln price = μ + v(t) + θ·v(t−1)

    References
    ----------
    Farmer and Lafond, "How Predictable Is Technological Progress?" (2016).
    """
    lengths, changes = _steps(series)
    drift = changes.sum() / lengths.sum()
    variance = np.sum((changes - drift * lengths) ** 2 / lengths) / (len(changes) - 1)
    return MooreFit(float(drift), float(np.sqrt(variance)), len(changes), theta)


def forecast_no_change(series: Series, horizons: ArrayLike) -> PriceForecast:
    """Forecast the baseline: the last price, with a band as wide as past changes suggest.

    Parameters
    ----------
    series
        Real prices. Time may have gaps. A step across a splice is left out.
    horizons
        Periods ahead, each above zero.

    Returns
    -------
    forecast
        In the series' unit. It is a random walk without drift: the variance of log price is the
        horizon times the mean squared change for each period.

    Raises
    ------
    ModelError
        If fewer than three steps are comparable.
    """
    lengths, changes = _steps(series)
    ahead = positive_array(horizons, "horizons")
    spread = np.sqrt(np.mean(changes**2 / lengths) * ahead)
    return PriceForecast(np.full(len(ahead), np.log(series.price[-1])), spread, len(changes))


def _steps(series: Series) -> tuple[Floats, Floats]:
    require_count(int(series.comparable.sum()), 3, "steps between prices from one source")
    lengths, changes = np.diff(series.time).astype(float), np.diff(np.log(series.price))
    return lengths[series.comparable], changes[series.comparable]
