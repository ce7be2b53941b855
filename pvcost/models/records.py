"""Three ways to fit prices that come many to a year (van Sark et al., section 3.5).

Each needs only the years' counts, means and standard deviations, so millions of records are cheap.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from pvcost.models.errors import ModelError
from pvcost.models.inputs import Floats, positive_array
from pvcost.models.power_law import PowerLawFit, fit_power_law


@dataclass(frozen=True, eq=False)
class PriceGroups:
    experience: Floats
    count: Floats
    mean: Floats
    standard_deviation: Floats
    """Zero for a group of one."""

    @classmethod
    def of(cls, experience: ArrayLike, price: ArrayLike) -> Self:
        """Records with the same experience form a group."""
        levels, group = np.unique(positive_array(experience, "experience"), return_inverse=True)
        prices, count = positive_array(price, "price"), np.bincount(group).astype(float)
        mean = np.bincount(group, prices) / count
        squares = np.bincount(group, (prices - mean[group]) ** 2)
        return cls(levels, count, mean, np.sqrt(squares / np.maximum(count - 1, 1)))

    def fit_records(self) -> PowerLawFit:
        """The same as `fit_power_law` on every record."""
        fit = fit_power_law(self.experience, self.mean, self.count**-0.5)
        records, within = int(self.count.sum()), (self.count - 1) @ self.standard_deviation**2
        unexplained = fit.fit.sum_of_squares + within
        between = self.count @ (self.mean - np.average(self.mean, weights=self.count)) ** 2
        variance = float(unexplained / (records - 2))
        return replace(
            fit,
            n=records,
            degrees_of_freedom=records - 2,
            slope_se=fit.slope_se * variance**0.5,
            reduced_chi_squared=variance,
            r_squared=float(1 - unexplained / (between + within)),
            fit=replace(fit.fit, covariance=fit.fit.covariance * variance),
        )

    def fit_means(self) -> PowerLawFit:
        return fit_power_law(self.experience, self.mean)

    def fit_weighted_means(self) -> PowerLawFit:
        """Weighted by each mean's standard error. A group without one is left out."""
        known = self.standard_deviation > 0
        if known.sum() < 3:
            raise ModelError("it needs three years that each have two different prices or more")
        errors = self.standard_deviation[known] / np.sqrt(self.count[known])
        return fit_power_law(self.experience[known], self.mean[known], errors)
