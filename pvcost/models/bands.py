"""A forecast as a distribution of log prices."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from pvcost.models.inputs import Floats


@dataclass(frozen=True, eq=False)
class PriceForecast:
    """Log price is `log_median + log_scale · T`, for Student's T; normal by default."""

    log_median: Floats
    log_scale: Floats
    degrees_of_freedom: float = np.inf

    @property
    def median(self) -> Floats:
        return np.exp(self.log_median)

    def band(self, level: float = 0.9) -> tuple[Floats, Floats]:
        """The central band that holds the price with probability `level`."""
        reach = special.stdtrit(self.degrees_of_freedom, (1 + level) / 2) * self.log_scale
        return np.exp(self.log_median - reach), np.exp(self.log_median + reach)

    def probability_below(self, price: ArrayLike) -> Floats:
        with np.errstate(divide="ignore"):  # A perfect fit has no spread, and the answer is 0 or 1.
            score = (np.log(price) - self.log_median) / self.log_scale
        return np.asarray(special.stdtr(self.degrees_of_freedom, score))
