"""What a curve's residuals say about it."""

from dataclasses import dataclass

import numpy as np

from pvcost.models.core.errors import ModelError
from pvcost.models.core.inputs import Floats, require_count


@dataclass(frozen=True, eq=False)
class Diagnostics:
    """What a curve's residuals say about it."""

    durbin_watson: float
    """From 0 to 4: near 2 if the residuals are independent, near 0 if they persist."""
    breusch_godfrey_p: float
    """With one lag. Small if each residual follows from the one before."""
    shapiro_wilk_p: float
    """Small if the residuals are not normal."""
    newey_west_errors: Floats
    """The parameters' standard errors, allowing for serial correlation."""


def diagnose(residuals: Floats, gradient: Floats) -> Diagnostics:
    """Test a fitted curve's residuals for serial correlation and normality.

    Parameters
    ----------
    residuals
        Observed less fitted, in time order, on the scale that was fitted.
    gradient
        Observations by parameters: the regressors, or for a nonlinear curve its derivatives, from
        `NonlinearFit.gradient`.

    Returns
    -------
    diagnostics
        Three tests, and Newey-West errors with ⌊4·(n/100)^(2/9)⌋ lags.

    Raises
    ------
    ModelError
        If there are not three more observations than parameters, or the curve fits exactly.

    References
    ----------
    Sbeih, "Experience Curve Models in Technology Cost Forecasting" (2023), sections 5.5.2 and
        6.3.1.
    """
    from scipy import stats
    from statsmodels.regression.linear_model import OLS
    from statsmodels.stats.stattools import durbin_watson

    count = len(residuals)
    require_count(count, gradient.shape[1] + 3, "observations")
    if np.ptp(residuals) < 1e-12:
        raise ModelError("the curve fits exactly, and leaves no residuals to test")
    lags = int(4 * (count / 100) ** (2 / 9))
    robust = OLS(residuals, gradient).fit(cov_type="HAC", cov_kwds={"maxlags": lags})
    # statsmodels has this test, but in a module that takes a second to import.
    with_lag = OLS(residuals, np.column_stack([gradient, np.r_[0, residuals[:-1]]])).fit()
    explained = 1 - with_lag.ssr / (residuals @ residuals)
    return Diagnostics(
        durbin_watson=float(durbin_watson(residuals)),
        breusch_godfrey_p=float(stats.chi2.sf(count * explained, 1)),
        shapiro_wilk_p=float(stats.shapiro(residuals).pvalue),
        newey_west_errors=robust.bse,
    )
