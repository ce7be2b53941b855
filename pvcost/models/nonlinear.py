"""Nonlinear least squares from several starts, with a verdict on what the data identify."""

import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize

from pvcost.models.errors import NotConvergedError, NotIdentifiedError
from pvcost.models.inputs import Floats, require_count

Curve = Callable[[Floats, Floats], Floats]
"""The curve's values from its parameters and x. It must accept complex parameters."""

_MOST_EVALUATIONS = 200
_WORST_CONDITION = 1e6
_COMPLEX_STEP = 1e-30


@dataclass(frozen=True, eq=False)
class NonlinearFit:
    curve: Curve
    parameters: Floats
    covariance: Floats
    residuals: Floats
    """Divided by the errors, where those were given."""

    @property
    def sum_of_squares(self) -> float:
        return float(self.residuals @ self.residuals)

    @property
    def degrees_of_freedom(self) -> int:
        return len(self.residuals) - len(self.parameters)

    @property
    def standard_errors(self) -> Floats:
        return np.sqrt(np.diag(self.covariance))

    def gradient(self, x: Floats) -> Floats:
        return _gradient(self.curve, self.parameters, x)

    def curve_variance(self, x: Floats) -> Floats:
        """The variance of the fitted curve at `x`, by the delta method."""
        gradient = self.gradient(x)
        return np.asarray(np.einsum("ij,jk,ik->i", gradient, self.covariance, gradient))


def fit_nonlinear(
    curve: Curve, x: Floats, y: Floats, starts: Iterable[ArrayLike], errors: Floats | None = None
) -> NonlinearFit:
    """Levenberg-Marquardt. Known `errors` weight the fit and set its covariance, unscaled."""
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
