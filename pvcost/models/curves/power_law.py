"""Wright's law fitted to the prices themselves, as van Sark et al. do."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pvcost.models.core.bands import PriceForecast
from pvcost.models.core.errors import ModelError
from pvcost.models.core.inputs import Floats, log_curve, positive_array
from pvcost.models.core.nonlinear import NonlinearFit, fit_nonlinear
from pvcost.models.core.slope import ExperienceSlope


@dataclass(frozen=True, kw_only=True, eq=False)
class PowerLawFit(ExperienceSlope):
    """Wright's law fitted to the prices themselves, from `fit_power_law`."""

    intercept: float
    """ln a: the log of the price at one unit of experience."""
    reduced_chi_squared: float
    """χ² over the degrees of freedom. Without errors, it is in the price's unit squared."""
    r_squared: float
    """1 − residual / total sum of squares of the prices, weighted as the fit is."""
    log_residual_variance: float
    """The variance of log price about the curve, unweighted."""
    fit: NonlinearFit
    """The fit of price to log experience. Its parameters are `intercept` and `slope`."""

    def forecast(self, future_experience: ArrayLike) -> PriceForecast:
        """Forecast on the fitted curve, allowing for scatter and for error in the parameters.

        Parameters
        ----------
        future_experience
            Cumulative volume at each point, in the fitted unit.

        Returns
        -------
        forecast
            In the fitted price's unit. The band is pvcost's own: `log_residual_variance`, plus the
            variance of the curve's log by the delta method.
        """
        x = np.log(positive_array(future_experience, "future experience"))
        log_median = self.intercept + self.slope * x
        of_curve = self.fit.curve_variance(x) / np.exp(2 * log_median)
        spread = np.sqrt(self.log_residual_variance + of_curve)
        return PriceForecast(log_median, spread, self.degrees_of_freedom)


def fit_power_law(
    experience: ArrayLike, price: ArrayLike, errors: ArrayLike | None = None
) -> PowerLawFit:
    """Fit Wright's law by least squares on the prices themselves, not their logs.

    Parameters
    ----------
    experience
        Cumulative volume in any unit, such as MW.
    price
        The real price at each, in any unit, such as USD/W.
    errors
        Each price's standard error σ, in its unit. The weights are then 1/σ², and the slope's error
        is not rescaled by χ².

    Returns
    -------
    fit
        The slope m, the progress ratio and their errors.

    Raises
    ------
    ModelError
        If there are fewer than three observations, a value is not above zero, or `fit_nonlinear`
        fails.

    Notes
    -----
    Without weights the early, high prices all but decide this fit. `fit_wright` does not have that
    bias.

        price = a · experience^m

    References
    ----------
    Van Sark et al., "Accuracy of Progress Ratios Determined from Experience Curves", equations 1
        and 6.
    """
    x, y = log_curve(experience, price, fewest=3)
    sigma = None if errors is None else positive_array(errors, "errors")
    if sigma is not None and len(sigma) != len(y):
        raise ModelError(f"there are {len(y)} prices but {len(sigma)} errors")
    prices, weights = np.exp(y), np.ones_like(y) if sigma is None else sigma**-2
    fit = fit_nonlinear(_power_law, x, prices, [np.polyfit(x, y, 1)[::-1]], sigma)
    intercept, slope = map(float, fit.parameters)
    spread = weights @ (prices - np.average(prices, weights=weights)) ** 2
    return PowerLawFit(
        slope=slope,
        slope_se=float(fit.standard_errors[1]),
        degrees_of_freedom=fit.degrees_of_freedom,
        n=len(y),
        intercept=intercept,
        reduced_chi_squared=fit.sum_of_squares / fit.degrees_of_freedom,
        r_squared=float(1 - fit.sum_of_squares / spread) if spread else np.nan,
        log_residual_variance=float(np.sum((y - intercept - slope * x) ** 2) / (len(y) - 2)),
        fit=fit,
    )


def _power_law(parameters: Floats, log_experience: Floats) -> Floats:
    return np.asarray(np.exp(parameters[0] + parameters[1] * log_experience))
