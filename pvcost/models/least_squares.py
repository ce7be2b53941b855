"""Many small regressions at once, by stacked QR. A loop over statsmodels is far slower."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from pvcost.models.inputs import Floats

_SMALLEST_PIVOT = 1e-10


@dataclass(frozen=True, eq=False)
class BatchFit:
    """One row for each regression. A row that its sample cannot identify is NaN."""

    coefficients: Floats
    covariance: Floats
    residual_variance: Floats
    r_squared: Floats
    n: NDArray[np.int64]

    @property
    def degrees_of_freedom(self) -> NDArray[np.int64]:
        return np.asarray(self.n - self.coefficients.shape[1])

    @property
    def standard_errors(self) -> Floats:
        return np.sqrt(np.diagonal(self.covariance, axis1=1, axis2=2))

    def predict(self, row: int, regressors: Floats) -> tuple[Floats, Floats]:
        """One regression's predictions, and the standard error of a new observation at each."""
        of_line = np.einsum("ij,jk,ik->i", regressors, self.covariance[row], regressors)
        return regressors @ self.coefficients[row], np.sqrt(self.residual_variance[row] + of_line)


def fit_batch(regressors: Floats, outcome: Floats, samples: NDArray[np.bool_]) -> BatchFit:
    """Least squares on each row of `samples`, which marks the observations to use.

    `regressors` is (observations, coefficients), and should hold a constant for R² to make sense.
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
