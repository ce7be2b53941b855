"""Nonlinear least squares from several starts, with a verdict on what the data identify."""

import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pvcost.models.core.errors import NotConvergedError, NotIdentifiedError
from pvcost.models.core.inputs import Floats, require_count

Curve = Callable[[Floats, Floats], Floats]
"""The curve's values from its parameters and x. It must accept complex parameters."""

_MOST_EVALUATIONS = 200
_WORST_CONDITION = 1e6
_COMPLEX_STEP = 1e-30


@dataclass(frozen=True, eq=False)
class NonlinearFit:
    """A curve fitted by `fit_nonlinear`."""

    curve: Curve
    """The function of the parameters and x that was fitted."""
    parameters: Floats
    """The estimates."""
    covariance: Floats
    """Of the parameters. Scaled by the residual variance, unless errors were given."""
    residuals: Floats
    """Observed less fitted; divided by the errors, where those were given."""

    @property
    def sum_of_squares(self) -> float:
        """Of `residuals`. Where errors were given, this is χ²."""
        return float(self.residuals @ self.residuals)

    @property
    def degrees_of_freedom(self) -> int:
        """Observations less parameters."""
        return len(self.residuals) - len(self.parameters)

    @property
    def standard_errors(self) -> Floats:
        """One for each parameter."""
        return np.sqrt(np.diag(self.covariance))

    def gradient(self, x: Floats) -> Floats:
        """Differentiate the fitted curve by each parameter.

        Parameters
        ----------
        x
            The points, on the scale that was fitted.

        Returns
        -------
        gradient
            Points by parameters.
        """
        return _gradient(self.curve, self.parameters, x)

    def curve_variance(self, x: Floats) -> Floats:
        """The variance of the fitted curve, by the delta method.

        Parameters
        ----------
        x
            The points, on the scale that was fitted.

        Returns
        -------
        variance
            At each point, in y's unit squared. It leaves out the scatter of a new observation.
        """
        gradient = self.gradient(x)
        return np.asarray(np.einsum("ij,jk,ik->i", gradient, self.covariance, gradient))


def fit_nonlinear(
    curve: Curve, x: Floats, y: Floats, starts: Iterable[ArrayLike], errors: Floats | None = None
) -> NonlinearFit:
    """Fit any curve by Levenberg-Marquardt least squares, keeping the best of several starts.

    Parameters
    ----------
    curve
        `curve(parameters, x)` gives y. It is differentiated by complex steps, so it must accept
        complex parameters, and broadcast each against x.
    x
        The independent variable.
    y
        One observation for each x.
    starts
        Vectors of parameters to start from.
    errors
        Each y's known standard error σ, in its unit. They weight the fit by 1/σ² and set its
        covariance, which is then not rescaled by χ².

    Returns
    -------
    fit
        From the start that ends with the least sum of squares.

    Raises
    ------
    NotConvergedError
        If that search did not settle within 200 evaluations.
    NotIdentifiedError
        If other parameters give the same curve.
    ModelError
        If there are no more observations than parameters.

    References
    ----------
    Van Sark et al., "Accuracy of Progress Ratios Determined from Experience Curves", section 2.2,
        equation 6.
    """
    weights = np.ones_like(y) if errors is None else 1 / errors
    with np.errstate(all="ignore"), warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)  # Said again below, as an error.
        attempts = [_descend(curve, x, y, weights, np.asarray(start, float)) for start in starts]
        _, has_failed, parameters = min(attempts, key=lambda attempt: attempt[:2])
        jacobian = _gradient(curve, parameters, x) * weights[:, None]
        sizes = np.linalg.norm(jacobian, axis=0)
    if has_failed:
        raise NotConvergedError("the fit did not converge: its parameters run off without end")
    if not np.all(np.isfinite(sizes) & (sizes > 0)) or (
        np.linalg.cond(jacobian / sizes) > _WORST_CONDITION
    ):
        raise NotIdentifiedError("the fit is not identified: other parameters give the same curve")
    residuals = (y - curve(parameters, x)) * weights
    spread = np.linalg.pinv(jacobian / sizes) / sizes[:, None]
    scale = residuals @ residuals / (len(y) - len(parameters)) if errors is None else 1
    return NonlinearFit(curve, parameters, scale * spread @ spread.T, residuals)


def _descend(
    curve: Curve, x: Floats, y: Floats, weights: Floats, start: Floats
) -> tuple[float, bool, Floats]:
    from scipy import optimize

    require_count(len(y), len(start) + 1, "observations")
    parameters, outcome = optimize.leastsq(
        lambda trial: (curve(trial, x) - y) * weights,
        start,
        Dfun=lambda trial: _gradient(curve, trial, x) * weights[:, None],
        ftol=1e-13,
        xtol=1e-11,
        maxfev=_MOST_EVALUATIONS,
    )
    misfit = float(np.sum(((curve(parameters, x) - y) * weights) ** 2))
    if not np.isfinite(misfit):
        return np.inf, True, parameters
    # Rounded, so that of two descents into one valley, the one that arrived wins.
    return float(f"{misfit:.8g}"), outcome == 5, parameters


def _gradient(curve: Curve, parameters: Floats, x: Floats) -> Floats:
    """By complex steps: exact to rounding, with no derivative to write out for each curve."""
    stepped = parameters[:, None] + 1j * _COMPLEX_STEP * np.eye(len(parameters))
    return np.asarray(curve(stepped, x[:, None]).imag / _COMPLEX_STEP)
