"""An experience curve's slope, and the ways in which people quote it."""

import math
from dataclasses import dataclass

from scipy import special


@dataclass(frozen=True, kw_only=True)
class ExperienceSlope:
    slope: float
    """The change in log price for a unit change in log experience; negative if prices fall."""
    slope_se: float
    degrees_of_freedom: int
    n: int

    @property
    def progress_ratio(self) -> float:
        """The share of the price that is left after experience doubles."""
        return float(2**self.slope)

    @property
    def progress_ratio_se(self) -> float:
        """By the delta method, as in van Sark et al.: ln 2 · PR · σ."""
        return math.log(2) * self.progress_ratio * self.slope_se

    @property
    def learning_rate(self) -> float:
        return 1 - self.progress_ratio

    def learning_rate_interval(self, level: float = 0.95) -> tuple[float, float]:
        reach = special.stdtrit(self.degrees_of_freedom, (1 + level) / 2) * self.slope_se
        return float(1 - 2 ** (self.slope + reach)), float(1 - 2 ** (self.slope - reach))
