"""Many small regressions at once, by stacked QR. A loop over statsmodels is far slower."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from pvcost.models.core.inputs import Floats

_SMALLEST_PIVOT = 1e-10


@dataclass(frozen=True, eq=False)
class BatchFit:
    """Many regressions, one in each row. A row that its sample cannot identify is NaN."""

    coefficients: Floats
    """Regressions by coefficients."""
    covariance: Floats
    """Regressions by coefficients by coefficients, for independent errors of one variance."""
    residual_variance: Floats
    """Each regression's residual sum of squares over its degrees of freedom."""
    r_squared: Floats
    """Each regression's R², about its sample's mean."""
    n: NDArray[np.int64]
    """How many observations each regression used."""

    @property
    def degrees_of_freedom(self) -> NDArray[np.int64]:
        """Each regression's observations less its coefficients."""
        return np.asarray(self.n - self.coefficients.shape[1])

    @property
    def standard_errors(self) -> Floats:
        """Regressions by coefficients."""
        return np.sqrt(np.diagonal(self.covariance, axis1=1, axis2=2))

    def predict(self, row: int, regressors: Floats) -> tuple[Floats, Floats]:
        """Predict from one of the regressions.

        Parameters
        ----------
        row
            Which regression.
        regressors
            New points by coefficients, with the columns that were fitted.

        Returns
        -------
        predictions
            At each point, in the outcome's unit.
        errors
            The standard error of a new observation at each.
        """
        of_line = np.einsum("ij,jk,ik->i", regressors, self.covariance[row], regressors)
        return regressors @ self.coefficients[row], np.sqrt(self.residual_variance[row] + of_line)


def fit_batch(regressors: Floats, outcome: Floats, samples: NDArray[np.bool_]) -> BatchFit:
    """Run ordinary least squares on many samples of one data set at once, by stacked QR.

    Parameters
    ----------
    regressors
        Observations by coefficients. No constant is added, and R² makes sense only with one.
    outcome
        One value for each observation.
    samples
        Regressions by observations: true where a regression uses an observation. Values that it
        does not use may be NaN.

    Returns
    -------
    fits
        One row for each row of `samples`.
    """
    design = np.where(samples[:, :, None], regressors, 0.0)
    target = np.where(samples, outcome, 0.0)
    n, width = samples.sum(axis=1), regressors.shape[1]
    orthogonal, triangle = np.linalg.qr(design)
    pivots = np.abs(np.diagonal(triangle, axis1=1, axis2=2))
    is_identified = (n > width) & np.all(
        pivots > _SMALLEST_PIVOT * np.linalg.norm(design, axis=1), axis=1
    )
    inverse = np.linalg.inv(np.where(is_identified[:, None, None], triangle, np.eye(width)))
    inverse[~is_identified] = np.nan
    coefficients = np.einsum("bij,bj->bi", inverse, np.einsum("bni,bn->bi", orthogonal, target))
    unexplained = np.sum((target - np.einsum("bni,bi->bn", design, coefficients)) ** 2, axis=1)
    with np.errstate(divide="ignore", invalid="ignore"):
        variance = unexplained / (n - width)
        spread = np.sum(samples * (target - (target.sum(axis=1) / n)[:, None]) ** 2, axis=1)
        r_squared = 1 - unexplained / spread
    covariance = variance[:, None, None] * inverse @ inverse.transpose(0, 2, 1)
    return BatchFit(coefficients, covariance, variance, r_squared, n)
