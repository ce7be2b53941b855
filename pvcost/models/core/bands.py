"""A forecast as a distribution of log prices."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from pvcost.models.core.inputs import Floats


@dataclass(frozen=True, eq=False)
class PriceForecast:
    """A distribution of the price at each point of a forecast.

    Log price is `log_median + log_scale · T`, for Student's T. Prices are in the unit of those that
    the forecast was made from.
    """

    log_median: Floats
    """The natural log of each median price."""
    log_scale: Floats
    """The scale of each log price: its standard deviation, if T is normal."""
    degrees_of_freedom: float = np.inf
    """Of T. Infinity makes it normal."""

    @property
    def median(self) -> Floats:
        """The median price at each point."""
        return np.exp(self.log_median)

    def band(self, level: float = 0.9) -> tuple[Floats, Floats]:
        """The central band that holds the price with probability `level`.

        Parameters
        ----------
        level
            A probability, between 0 and 1.

        Returns
        -------
        low, high
            The band's two prices at each point.
        """
        reach = special.stdtrit(self.degrees_of_freedom, (1 + level) / 2) * self.log_scale
        return np.exp(self.log_median - reach), np.exp(self.log_median + reach)

    def probability_below(self, price: ArrayLike) -> Floats:
        """The chance that the price is below a threshold.

        Parameters
        ----------
        price
            The threshold, in the forecast's unit: one for all points, or one for each.

        Returns
        -------
        probability
            From 0 to 1, at each point on its own. It is not the chance of having been below by
            then.
        """
        with np.errstate(divide="ignore"):  # A perfect fit has no spread, and the answer is 0 or 1.
            score = (np.log(price) - self.log_median) / self.log_scale
        return np.asarray(special.stdtr(self.degrees_of_freedom, score))
