"""Wright's law in levels of the logs: ln price = intercept + slope · ln experience."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from statsmodels.regression.linear_model import OLS
from statsmodels.stats.stattools import durbin_watson

from pvcost.models.core.inputs import Floats, log_curve, positive_array
from pvcost.models.core.slope import ExperienceSlope


@dataclass(frozen=True, kw_only=True)
class WrightFit(ExperienceSlope):
    """Wright's law as a line in logs, from `fit_wright`."""

    intercept: float
    """The natural log of the price at one unit of experience."""
    r_squared: float
    """Of log price. NaN if the price never changes."""
    durbin_watson: float
    """Near 2 if residuals are independent. Near 0, `slope_se` is too small."""

    def predict(self, experience: ArrayLike) -> Floats:
        """Read prices off the fitted line.

        Parameters
        ----------
        experience
            Cumulative volume at each point, in the fitted unit.

        Returns
        -------
        price
            The median price at each, in the fitted unit. For a band, use `fit_factors`.
        """
        return np.exp(self.intercept) * positive_array(experience, "experience") ** self.slope


def fit_wright(experience: ArrayLike, price: ArrayLike) -> WrightFit:
    """Fit Wright's law by ordinary least squares in logs.

    Parameters
    ----------
    experience
        Cumulative volume in any unit, such as MW.
    price
        The real price at each, in any unit, such as USD/W. `durbin_watson` needs them in time
        order.

    Returns
    -------
    fit
        The slope, the progress ratio, the learning rate and their errors.

    Raises
    ------
    ModelError
        If there are fewer than three observations, the lengths differ, a value is not above zero,
        or experience never changes.

    Notes
    -----
    The standard error takes the residuals to be independent.

        ln price = intercept + slope · ln experience

    References
    ----------
    Van Sark et al., "Accuracy of Progress Ratios Determined from Experience Curves", equation 1.
    De la Tour, "What Cost for Photovoltaic Modules in 2020?", equation 2.
    """
    x, y = log_curve(experience, price, fewest=3)
    fit = OLS(y, np.column_stack([np.ones_like(x), x])).fit()
    with np.errstate(invalid="ignore", divide="ignore"):  # Both are undefined for a flat price.
        r_squared, serial = float(fit.rsquared), float(durbin_watson(fit.resid))
    return WrightFit(
        slope=float(fit.params[1]),
        slope_se=float(fit.bse[1]),
        degrees_of_freedom=len(x) - 2,
        n=len(x),
        intercept=float(fit.params[0]),
        r_squared=r_squared if np.ptp(y) else np.nan,
        durbin_watson=serial,
    )
