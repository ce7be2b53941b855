"""Three-stage least squares (Zellner and Theil, 1962), and the equations one by one."""

import numpy as np

from pvcost.models.core.errors import NotIdentifiedError
from pvcost.models.core.inputs import Floats
from pvcost.models.systems.fit import SystemFit
from pvcost.models.systems.system import System


def fit_ols(system: System) -> SystemFit:
    """Estimate each equation on its own, by ordinary least squares.

    Parameters
    ----------
    system
        The equations and their data.

    Returns
    -------
    fit
        Biased where a regressor is endogenous. It is the paper's non-simultaneous estimate.

    References
    ----------
    Breitschopf, "Impact of RE Policy on Technology Costs – PV System Costs in Germany", section 3.
    """
    return _one_by_one(system, system.regressors)


def fit_2sls(system: System) -> SystemFit:
    """Estimate each equation on its own, by two-stage least squares.

    Parameters
    ----------
    system
        The equations and their data. Every exogenous variable is an instrument in every equation.

    Returns
    -------
    fit
        With no covariance between the coefficients of different equations.
    """
    return _one_by_one(system, system.projected(system.regressors))


def fit_3sls(system: System) -> SystemFit:
    """Estimate the equations together, by three-stage least squares.

    Parameters
    ----------
    system
        The equations and their data. Every exogenous variable is an instrument in every equation.

    Returns
    -------
    fit
        Weighted once, not iteratively, by the covariance of the 2SLS residuals.

    Raises
    ------
    NotIdentifiedError
        If one equation's errors follow exactly from the others'.

    References
    ----------
    Zellner and Theil, "Three-Stage Least Squares: Simultaneous Estimation of Simultaneous
        Equations" (1962).
    """
    errors = system.residuals(fit_2sls(system).coefficients)
    if np.linalg.cond(np.atleast_2d(np.corrcoef(errors.T))) > 1e10:
        raise NotIdentifiedError("one equation's errors follow exactly from the others'")
    return _weighted(system, system.projected(system.regressors), errors.T @ errors / system.n)


def _one_by_one(system: System, regressors: Floats) -> SystemFit:
    first = _weighted(system, regressors, np.eye(len(system.equations)))
    variances = np.mean(system.residuals(first.coefficients) ** 2, axis=0)
    return _weighted(system, regressors, np.diag(variances))


def _weighted(system: System, regressors: Floats, error_covariance: Floats) -> SystemFit:
    """Generalised least squares on the stacked equations, by QR since trends are near collinear."""
    whitening = np.linalg.inv(np.linalg.cholesky(error_covariance))
    stacked = np.vstack([regressors * row[system.equation_of_term] for row in whitening])
    basis, triangle = np.linalg.qr(stacked)
    inverse = np.linalg.inv(triangle)
    coefficients = inverse @ basis.T @ (whitening @ system.dependents.T).ravel()
    return SystemFit(system, coefficients, inverse @ inverse.T)
