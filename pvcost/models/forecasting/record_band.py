"""A band for any projection, set by the errors of its own hindcasts."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pvcost.models.core.bands import PriceForecast
from pvcost.models.core.errors import ModelError
from pvcost.models.core.inputs import finite_array, positive_array, require_count

_FEWEST_YEARS = 5


@dataclass(frozen=True, kw_only=True)
class RecordBand:
    """How far a projection has strayed, from `fit_record_band`."""

    yearly_error: float
    """The root mean square of the log errors, each over the square root of its horizon."""
    hindcasts: int
    """How many errors it rests on."""
    years: int
    """How many distinct years they were checked against."""
    separate_hindcasts: float
    """How many hindcasts that share no years would tell as much."""

    def around(self, median: ArrayLike, horizons: ArrayLike) -> PriceForecast:
        """Put the band around a projection.

        Parameters
        ----------
        median
            The projected values, in any unit, such as USD/W.
        horizons
            How many years ahead each is.

        Returns
        -------
        forecast
            With a log scale of `yearly_error` · √horizon, and Student's t on `separate_hindcasts`
            degrees of freedom.
        """
        scale = self.yearly_error * np.sqrt(positive_array(horizons, "horizons"))
        log_median = np.log(positive_array(median, "median"))
        return PriceForecast(log_median, scale, self.separate_hindcasts)


def fit_record_band(origins: ArrayLike, years: ArrayLike, log_errors: ArrayLike) -> RecordBand:
    """Measure a projection's past errors as a random walk's, which grow with the root of time.

    Parameters
    ----------
    origins
        The year that each hindcast was made in.
    years
        The later year that each was made for.
    log_errors
        Each one's ln(projected / actual).

    Returns
    -------
    band
        Errors are measured from zero, so a bias widens the band and does not move it.

    Raises
    ------
    ModelError
        If the hindcasts were checked against fewer than five years.

    Notes
    -----
    Two errors of a random walk are correlated by the years that they share. For n hindcasts:

        correlation = shared years / √(one's horizon · the other's)
        separate hindcasts = n² / Σ correlation², over all n² pairs

    References
    ----------
    Satterthwaite, "An Approximate Distribution of Estimates of Variance Components" (1946).
    """
    starts, ends = finite_array(origins, "origins"), finite_array(years, "years")
    errors = finite_array(log_errors, "log_errors")
    if not len(starts) == len(ends) == len(errors):
        raise ModelError("each error needs one origin and one year")
    require_count(len(set(ends)), _FEWEST_YEARS, "years to check hindcasts against")
    horizons = positive_array(ends - starts, "horizons")
    shared = np.maximum(np.minimum.outer(ends, ends) - np.maximum.outer(starts, starts), 0)
    squared_correlations = shared**2 / np.outer(horizons, horizons)
    return RecordBand(
        yearly_error=float(np.sqrt(np.mean(errors**2 / horizons))),
        hindcasts=len(errors),
        years=len(set(ends)),
        separate_hindcasts=float(len(errors) ** 2 / squared_correlations.sum()),
    )
