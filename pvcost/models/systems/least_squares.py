"""Three-stage least squares (Zellner and Theil, 1962), and the equations one by one."""

import numpy as np

from pvcost.models.errors import NotIdentifiedError
from pvcost.models.inputs import Floats
from pvcost.models.systems.fit import SystemFit
from pvcost.models.systems.system import System


def fit_ols(system: System) -> SystemFit:
    """Biased where a regressor is endogenous. It is the paper's non-simultaneous estimate."""
    return _one_by_one(system, system.regressors)


def fit_2sls(system: System) -> SystemFit:
    return _one_by_one(system, system.projected(system.regressors))


def fit_3sls(system: System) -> SystemFit:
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
