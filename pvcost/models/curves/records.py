"""Three ways to fit prices that come many to a year (van Sark et al., section 3.5).

Each needs only the years' counts, means and standard deviations, so millions of records are cheap.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from pvcost.models.core.errors import ModelError
from pvcost.models.core.inputs import Floats, positive_array
from pvcost.models.curves.power_law import PowerLawFit, fit_power_law


@dataclass(frozen=True, eq=False)
class PriceGroups:
    """Prices that come many to a year, summarised so that millions are cheap to fit."""

    experience: Floats
    """Each group's cumulative volume, such as MW."""
    count: Floats
    """How many records each group has."""
    mean: Floats
    """Each group's mean real price, such as USD/W."""
    standard_deviation: Floats
    """Of each group's prices, over count − 1. Zero for a group of one."""

    @classmethod
    def of(cls, experience: ArrayLike, price: ArrayLike) -> Self:
        """Group the records that have the same experience.

        Parameters
        ----------
        experience
            Cumulative volume at each record, in any unit, such as MW.
        price
            Each record's real price, in any unit, such as USD/W.

        Returns
        -------
        groups
            In rising order of experience.
        """
        levels, group = np.unique(positive_array(experience, "experience"), return_inverse=True)
        prices, count = positive_array(price, "price"), np.bincount(group).astype(float)
        mean = np.bincount(group, prices) / count
        squares = np.bincount(group, (prices - mean[group]) ** 2)
        return cls(levels, count, mean, np.sqrt(squares / np.maximum(count - 1, 1)))

    def fit_records(self) -> PowerLawFit:
        """Fit the power law to every record, so that years with many count for more.

        Returns
        -------
        fit
            The estimates, errors and R² of `fit_power_law` on every record. Its residuals, and so
            the scatter in its forecast's band, are those of the means.

        References
        ----------
        Van Sark et al., "Accuracy of Progress Ratios Determined from Experience Curves",
            section 3.5, the first way.
        """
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
        """Fit the power law to the groups' means, unweighted.

        Returns
        -------
        fit
            From `fit_power_law`, with one observation for each group.

        References
        ----------
        Van Sark et al., "Accuracy of Progress Ratios Determined from Experience Curves",
            section 3.5, the second way.
        """
        return fit_power_law(self.experience, self.mean)

    def fit_weighted_means(self) -> PowerLawFit:
        """Fit the power law to the groups' means, weighted by their standard errors.

        Returns
        -------
        fit
            From `fit_power_law`. A group whose prices do not differ has no error, and is left out.

        Raises
        ------
        ModelError
            If fewer than three groups are left.

        References
        ----------
        Van Sark et al., "Accuracy of Progress Ratios Determined from Experience Curves",
            section 3.5, the third way.
        """
        known = self.standard_deviation > 0
        if known.sum() < 3:
            raise ModelError("it needs three years that each have two different prices or more")
        errors = self.standard_deviation[known] / np.sqrt(self.count[known])
        return fit_power_law(self.experience[known], self.mean[known], errors)
