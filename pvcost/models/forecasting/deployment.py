"""Future capacity from the last year's additions, and what not knowing it does to a forecast."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from pvcost.models.core.bands import PriceForecast
from pvcost.models.core.errors import ModelError
from pvcost.models.core.inputs import Floats, positive_array

_MATCHED_AT = special.ndtri(0.95)


@dataclass(frozen=True, eq=False, kw_only=True)
class LopsidedForecast(PriceForecast):
    """A `PriceForecast` whose `log_scale` holds below the median, and another above it."""

    log_scale_above: Floats
    """The scale of log price above the median."""

    def band(self, level: float = 0.9) -> tuple[Floats, Floats]:
        """The central band that holds the price with a given probability.

        Parameters
        ----------
        level
            The probability, as a fraction.

        Returns
        -------
        low, high
            The band's ends at each horizon, in the unit of the price.
        """
        return super().band(level)[0], self._above().band(level)[1]

    def probability_below(self, price: ArrayLike) -> Floats:
        """The probability that the price is below a level.

        Parameters
        ----------
        price
            The level, in the unit of the price: one, or one for each horizon.

        Returns
        -------
        probability
            A fraction for each horizon.
        """
        below = super().probability_below(price)
        return np.where(below < 0.5, below, self._above().probability_below(price))

    def _above(self) -> PriceForecast:
        return PriceForecast(self.log_median, self.log_scale_above, self.degrees_of_freedom)


def future_additions(capacity: ArrayLike, growth: float, years: int) -> Floats:
    """Yearly additions that start from the last on record, and grow steadily.

    Parameters
    ----------
    capacity
        Cumulative capacity at the end of consecutive years, such as MW.
    growth
        The yearly growth of the additions, as a fraction.
    years
        How many years to give.

    Returns
    -------
    additions
        For each future year, in the unit of `capacity`.

    Raises
    ------
    ModelError
        If capacity never grew.
    """
    added = np.diff(positive_array(capacity, "capacity"))
    if not np.any(added > 0):
        raise ModelError("world capacity has no year of growth to start from")
    return np.asarray(added[added > 0][-1] * (1 + growth) ** np.arange(1, years + 1))


def widen_for_deployment(
    forecast: PriceForecast,
    slope: float,
    capacity: ArrayLike,
    growth: float,
    horizons: ArrayLike,
    future_capacity: ArrayLike,
) -> LopsidedForecast:
    """Add to a forecast's band the error that `future_additions` has made so far.

    Parameters
    ----------
    forecast
        One that takes `future_capacity` as given.
    slope
        The change in log price for a unit change in log capacity.
    capacity
        Cumulative capacity at the end of consecutive years up to the origin, such as MW.
    growth
        The yearly growth of additions in the rule whose record is taken, as a fraction.
    horizons
        For each forecast, the years since the last of `capacity`.
    future_capacity
        The cumulative capacity that each forecast takes, in the unit of `capacity`.

    Returns
    -------
    forecast
        With the same median. It reaches further down than up, since capacity cannot fall.

    Raises
    ------
    ModelError
        If capacity has too short a record to show any error.

    Notes
    -----
    The method is pvcost's own. The error is the root mean square of ln(added / expected) at each
    horizon, over all past origins. Past the longest on record it grows in proportion.
    """
    known, ahead = positive_array(capacity, "capacity"), np.asarray(horizons, int)
    errors = _errors_by_horizon(known, growth)
    error = np.interp(ahead, np.arange(len(errors)), errors) * np.maximum(
        ahead / (len(errors) - 1), 1
    )
    future = positive_array(future_capacity, "future capacity")
    added = np.maximum(future - known[-1], 0)
    low, high = (future + added * np.expm1(sign * _MATCHED_AT * error) for sign in (-1, 1))
    return widen_for_capacity(forecast, slope, future, low, high)


def widen_for_capacity(
    forecast: PriceForecast, slope: float, capacity: ArrayLike, low: ArrayLike, high: ArrayLike
) -> LopsidedForecast:
    """Add to a forecast's band what it owes to a band of future capacity.

    Parameters
    ----------
    forecast
        One that takes `capacity` as given.
    slope
        The change in log price for a unit change in log capacity.
    capacity
        The cumulative capacity that each forecast takes, such as MW.
    low
        The lower end of that capacity's 90% band, in the same unit.
    high
        The upper end.

    Returns
    -------
    forecast
        With the same median. On each side, the two errors add as if they were independent.
    """
    more, less = (slope * np.log(np.divide(end, capacity)) / _MATCHED_AT for end in (high, low))
    down, up = (more, less) if slope < 0 else (less, more)
    return LopsidedForecast(
        forecast.log_median,
        np.hypot(forecast.log_scale, down),
        forecast.degrees_of_freedom,
        log_scale_above=np.hypot(forecast.log_scale, up),
    )


def _errors_by_horizon(capacity: Floats, growth: float, longest: int = 10) -> Floats:
    """From a horizon of 0."""
    errors, last_additions = [0.0], np.diff(capacity)
    for horizon in range(1, longest + 1):
        added = capacity[1 + horizon :] - capacity[1:-horizon]
        expected = last_additions[: len(added)] * np.sum((1 + growth) ** np.arange(1, horizon + 1))
        if not (usable := (added > 0) & (expected > 0)).any():
            break
        errors.append(np.sqrt(np.mean(np.log(added[usable] / expected[usable]) ** 2)))
    if len(errors) == 1:
        raise ModelError("world capacity has too short a record to show how sure its path is")
    return np.array(errors)
