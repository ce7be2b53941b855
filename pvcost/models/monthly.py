"""Bands for a monthly price, from the surprises in its own past."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from pvcost.models.adaptive import AdaptiveFit, Prior
from pvcost.models.bands import PriceForecast
from pvcost.models.inputs import finite_array, require_count

FEWEST_MONTHLY_STEPS = 12
_MONTHLY_PRIOR = Prior(shock_sd=Prior.shock_sd / 12**0.5, slope_drift_sd=0)


def monthly_bands(
    surprises: ArrayLike, known: Sequence[int], months: int = 24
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
    The method is pvcost's own. It is the band of `fit_adaptive` with time for experience: shocks
    may persist, and the expected path may have the wrong drift. The prior's yearly shock is spread
    over twelve months.
    """
    shocks = finite_array(surprises, "surprises")
    require_count(min(known), FEWEST_MONTHLY_STEPS, "monthly changes")
    ahead = np.arange(1, months + 1)

    def forecast(past: int) -> PriceForecast:
        spans = np.arange(-past, 0)[:, None] + np.arange(2)
        fit = AdaptiveFit(0, _MONTHLY_PRIOR, spans, np.ones(past), shocks[:past])
        return fit.forecast(1, 1, np.exp(ahead), ahead)

    return list(map(forecast, known))
