"""Forecasts that ignore experience: a random walk in log price, with drift or without."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pvcost.models.bands import PriceForecast
from pvcost.models.inputs import Floats, positive_array, require_count
from pvcost.models.series import Series

FARMER_LAFOND_THETA = 0.63


@dataclass(frozen=True)
class MooreFit:
    """Farmer and Lafond (2016): Δ ln price = μ + v(t) + θ·v(t−1)."""

    drift: float
    volatility: float
    steps: int
    theta: float = FARMER_LAFOND_THETA

    def forecast(self, last_price: float, horizons: ArrayLike) -> PriceForecast:
        ahead, steps, theta = positive_array(horizons, "horizons"), self.steps, self.theta
        growth = (1 + 2 * (steps - 1) * theta / steps + theta**2) * (ahead + ahead**2 / steps)
        spread = self.volatility * np.sqrt((growth - 2 * theta) / (1 + theta**2))
        return PriceForecast(np.log(last_price) + self.drift * ahead, spread, steps - 1)


def fit_moore(series: Series, theta: float = FARMER_LAFOND_THETA) -> MooreFit:
    lengths, changes = _steps(series)
    drift = changes.sum() / lengths.sum()
    variance = np.sum((changes - drift * lengths) ** 2 / lengths) / (len(changes) - 1)
    return MooreFit(float(drift), float(np.sqrt(variance)), len(changes), theta)


def forecast_no_change(series: Series, horizons: ArrayLike) -> PriceForecast:
    """The baseline: the last price, with a band as wide as past changes suggest."""
    lengths, changes = _steps(series)
    ahead = positive_array(horizons, "horizons")
    spread = np.sqrt(np.mean(changes**2 / lengths) * ahead)
    return PriceForecast(np.full(len(ahead), np.log(series.price[-1])), spread, len(changes))


def _steps(series: Series) -> tuple[Floats, Floats]:
    require_count(int(series.comparable.sum()), 3, "steps between prices from one source")
    lengths, changes = np.diff(series.time).astype(float), np.diff(np.log(series.price))
    return lengths[series.comparable], changes[series.comparable]
