"""Full-information maximum likelihood, with the errors' covariance concentrated out."""

from functools import cached_property

import numpy as np

from pvcost.models.core.errors import NotConvergedError
from pvcost.models.core.inputs import Floats
from pvcost.models.systems.fit import SystemFit
from pvcost.models.systems.least_squares import fit_3sls
from pvcost.models.systems.system import System

_NO_MAXIMUM = "the likelihood has no maximum near the 3SLS estimates"


class _Likelihood:
    """ln L = n ln|det B| − n/2 ln det S + constant, and its derivatives, at one point."""

    def __init__(self, system: System, coefficients: Floats) -> None:
        self.system, self.n, self.equation = system, system.n, system.equation_of_term
        self.errors = system.residuals(coefficients)
        self.precision = np.linalg.inv(self.errors.T @ self.errors / self.n)
        self.jacobian = system.structure(coefficients)[:, : len(system.endogenous)]
        self.moments = system.regressors.T @ self.errors
        self.weighted_moments = self.moments @ self.precision

    @property
    def value(self) -> float:
        constant = -len(self.precision) * (1 + np.log(2 * np.pi)) / 2
        of_jacobian, of_precision = (
            np.linalg.slogdet(matrix).logabsdet for matrix in (self.jacobian, self.precision)
        )
        return float(self.n * (constant + of_jacobian + of_precision / 2))

    @cached_property
    def feedback(self) -> Floats:
        """Row i, column j: how term i's variable responds to a shock in term j's equation."""
        endogenous = self.system.endogenous
        is_variable = np.array(
            [[name == each for each in endogenous] for _, name in self.system.terms]
        )
        return (is_variable @ np.linalg.inv(self.jacobian))[:, self.equation]

    @property
    def scores(self) -> Floats:
        """Each observation's part of the gradient, net of what it does to S."""
        weighted_errors = (self.errors @ self.precision)[:, self.equation]
        through_covariance = self.errors @ self.weighted_moments.T * weighted_errors
        own = np.diag(self.weighted_moments[:, self.equation])
        return (
            self.system.regressors * weighted_errors
            - np.diag(self.feedback)
            - (through_covariance - own) / self.n
        )

    @property
    def information(self) -> Floats:
        """The observed information: minus the Hessian."""
        regressors, crossed = self.system.regressors, self.weighted_moments[:, self.equation]
        unexplained = regressors.T @ regressors - self.weighted_moments @ self.moments.T / self.n
        return (
            unexplained * self.precision[np.ix_(self.equation, self.equation)]
            - crossed * crossed.T / self.n
            + self.n * self.feedback * self.feedback.T
        )


def fit_fiml(system: System) -> SystemFit:
    """Estimate a system by full-information maximum likelihood, starting from 3SLS.

    Parameters
    ----------
    system
        The equations and their data.

    Returns
    -------
    fit
        `covariance` is the inverse of the observed information, and `robust_covariance` the
        sandwich. These are the paper's two simultaneous estimates.

    Raises
    ------
    NotConvergedError
        If the likelihood has no maximum near the 3SLS estimates.
    NotIdentifiedError
        As `fit_3sls` does.

    Notes
    -----
    Errors are normal. With A the endogenous columns of `System.structure`, and S the residuals'
    covariance over n:

        ln L = n · ln |det A| − n/2 · ln det S + constant

    References
    ----------
    Breitschopf, "Impact of RE Policy on Technology Costs – PV System Costs in Germany", section 3.
    """
    from scipy.optimize import minimize

    start = fit_3sls(system)
    # Searching in units of 3SLS's errors makes every direction alike.
    scale = np.linalg.cholesky(start.covariance)

    def at(step: Floats) -> _Likelihood:
        return _Likelihood(system, start.coefficients + scale @ step)

    try:
        found = minimize(
            lambda step: -at(step).value,
            np.zeros(len(scale)),
            jac=lambda step: -scale.T @ at(step).scores.sum(axis=0),
            hess=lambda step: scale.T @ at(step).information @ scale,
            method="trust-exact",
            options={"gtol": 1e-7, "maxiter": 100},
        )
        curvatures = np.linalg.eigvalsh(found.hess)
    except (np.linalg.LinAlgError, ValueError):
        raise NotConvergedError(_NO_MAXIMUM) from None
    if (
        curvatures[0] < 1e-9 * curvatures[-1]
        or found.jac @ np.linalg.solve(found.hess, found.jac) > 1e-8
    ):
        raise NotConvergedError(_NO_MAXIMUM)
    best, covariance = at(found.x), scale @ np.linalg.inv(found.hess) @ scale.T
    influence = best.scores @ covariance
    coefficients = start.coefficients + scale @ found.x
    return SystemFit(system, coefficients, covariance, influence.T @ influence, best.value)
