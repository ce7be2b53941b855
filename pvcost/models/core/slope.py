"""An experience curve's slope, and the ways in which people quote it."""

import math
from dataclasses import dataclass

from scipy import special


@dataclass(frozen=True, kw_only=True)
class ExperienceSlope:
    """An experience curve's slope, and the ways in which people quote it.

    References
    ----------
    Van Sark et al., "Accuracy of Progress Ratios Determined from Experience Curves", equations 2
        (progress ratio), 3 (learning rate) and 4 (the ratio's error).
    """

    slope: float
    """The change in log price for a unit change in log experience; negative if prices fall."""
    slope_se: float
    """The slope's standard error."""
    degrees_of_freedom: int
    """Of the Student's t that intervals use."""
    n: int
    """How many observations were fitted."""

    @property
    def progress_ratio(self) -> float:
        """2^slope: the fraction of the price that is left after experience doubles."""
        return float(2**self.slope)

    @property
    def progress_ratio_se(self) -> float:
        """Its standard error by the delta method: ln 2 · `progress_ratio` · `slope_se`."""
        return math.log(2) * self.progress_ratio * self.slope_se

    @property
    def learning_rate(self) -> float:
        """1 − `progress_ratio`: the fraction by which the price falls as experience doubles."""
        return 1 - self.progress_ratio

    def learning_rate_interval(self, level: float = 0.95) -> tuple[float, float]:
        """The confidence interval of the learning rate, from the slope's t interval.

        Parameters
        ----------
        level
            The confidence, between 0 and 1.

        Returns
        -------
        low, high
            As fractions.
        """
        reach = special.stdtrit(self.degrees_of_freedom, (1 + level) / 2) * self.slope_se
        return float(1 - 2 ** (self.slope + reach)), float(1 - 2 ** (self.slope - reach))
