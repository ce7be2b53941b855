"""Bands for a monthly price, from the surprises in its own past."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pvcost.models.core.bands import PriceForecast
from pvcost.models.core.inputs import Floats, finite_array, require_count

FEWEST_MONTHLY_STEPS = 12
_DEGREES_OF_FREEDOM = 5
_RECENT_HALF_LIFE_MONTHS = 4


@dataclass(frozen=True, kw_only=True)
class MonthlyShape:
    """How a monthly band grows. The defaults were fitted to the bundled monthly prices."""

    first_month: float = 0.77
    """The scale one month ahead, as a multiple of the price's volatility."""
    power: float = 0.65
    """The scale grows with the horizon to this power. A random walk's is 0.5."""
    recent_weight: float = 0.53
    """The weight of recent volatility one month ahead, from 0 to 1. It fades over a year."""
    swing: float = 0.31
    """The scale at 24 months of a swing that the price's own past gives no sign of, in logs."""

    def log_scale(self, surprises: Floats, months: int) -> Floats:
        """Work out the scale of the log price at each month ahead.

        Parameters
        ----------
        surprises
            The monthly surprises in log price that are known, oldest first.
        months
            How far ahead to look.

        Returns
        -------
        scale
            At 1, 2, ... months, for Student's t on five degrees of freedom.
        """
        # Over three months, noise that reverses cancels and a trend adds up.
        squares = np.convolve(surprises, np.ones(3), "valid") ** 2 / 3
        age = np.arange(len(squares))[::-1]
        recent = np.average(squares, weights=0.5 ** (age / _RECENT_HALF_LIFE_MONTHS))
        ahead = np.arange(1, months + 1)
        weight = self.recent_weight * np.exp(-(ahead - 1) / 12)
        volatility = np.sqrt(weight * recent + (1 - weight) * squares.mean())
        own = self.first_month * ahead**self.power * volatility
        # The swing was fitted up to 24 months. Beyond them it grows as a random walk does.
        swing = self.swing * np.minimum((ahead / 24) ** 2, np.sqrt(ahead / 24))
        return np.asarray(np.hypot(own, swing))


def monthly_bands(
    surprises: ArrayLike,
    known: Sequence[int],
    months: int = 24,
    shape: MonthlyShape = MonthlyShape(),
) -> list[PriceForecast]:
    """The spread of a monthly price about its expected path, from each of several origins.

    Parameters
    ----------
    surprises
        Each month's change in log price, less the change that was expected of it.
    known
        For each origin, how many of the surprises were known then. Later ones have no effect on it.
    months
        How far ahead to look.
    shape
        The band's constants.

    Returns
    -------
    forecasts
        For each origin, the price over its expected path at 1, 2, ... months. Each median is 1.

    Raises
    ------
    ModelError
        If an origin has fewer than twelve surprises.

    Notes
    -----
    The method is pvcost's own. At h months, with Student's t on five degrees of freedom:

        scale² = (first_month · h^power · volatility)² + (swing · (h / 24)²)²

    Volatility is that of the surprises over three months: a blend of the recent and of the whole
    past. So a calm market has a narrow band for the coming months, and a wide one in two years.
    """
    shocks = finite_array(surprises, "surprises")
    require_count(min(known), FEWEST_MONTHLY_STEPS, "monthly changes")
    scales = [shape.log_scale(shocks[:past], months) for past in known]
    return [PriceForecast(np.zeros(months), scale, _DEGREES_OF_FREEDOM) for scale in scales]
