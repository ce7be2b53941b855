"""Wright's law in levels of the logs: ln price = intercept + slope · ln experience."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pvcost.models.core.errors import NotIdentifiedError
from pvcost.models.core.inputs import Floats, log_curve, positive_array
from pvcost.models.core.least_squares import fit_batch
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
    every_observation = np.ones((1, len(x)), bool)
    fit = fit_batch(np.column_stack([np.ones_like(x), x]), y, every_observation)
    intercept, slope = fit.coefficients[0]
    if np.isnan(slope):
        raise NotIdentifiedError("the fit is not identified: experience hardly changes")
    residuals = y - intercept - slope * x
    with np.errstate(invalid="ignore"):  # It is undefined for a perfect fit.
        durbin_watson = np.sum(np.diff(residuals) ** 2) / (residuals @ residuals)
    return WrightFit(
        slope=float(slope),
        slope_se=float(fit.standard_errors[0, 1]),
        degrees_of_freedom=len(x) - 2,
        n=len(x),
        intercept=float(intercept),
        r_squared=float(fit.r_squared[0]) if np.ptp(y) else np.nan,
        durbin_watson=float(durbin_watson),
    )
