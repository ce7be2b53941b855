"""Wright's law in levels of the logs: ln price = intercept + slope · ln experience."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from statsmodels.regression.linear_model import OLS
from statsmodels.stats.stattools import durbin_watson

from pvcost.models.inputs import Floats, log_curve, positive_array
from pvcost.models.slope import ExperienceSlope


@dataclass(frozen=True, kw_only=True)
class WrightFit(ExperienceSlope):
    intercept: float
    r_squared: float
    durbin_watson: float
    """Near 2 if residuals are independent. Near 0, `slope_se` is too small."""

    def predict(self, experience: ArrayLike) -> Floats:
        return np.exp(self.intercept) * positive_array(experience, "experience") ** self.slope


def fit_wright(experience: ArrayLike, price: ArrayLike) -> WrightFit:
    """Ordinary least squares in logs. Prices should be real, and in time order."""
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
