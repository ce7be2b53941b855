"""What every estimator of a system gives back."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from pvcost.models.core.inputs import Floats
from pvcost.models.core.terms import Term
from pvcost.models.systems.system import System


@dataclass(frozen=True)
class SystemFit:
    """A system's estimates, from any of its estimators."""

    system: System
    """The system that was fitted."""
    coefficients: Floats
    """In the order of `System.terms`."""
    covariance: Floats
    """Of the coefficients. Asymptotic: the residuals' covariance is taken over n."""
    robust_covariance: Floats | None = None
    """The sandwich estimate. Only `fit_fiml` gives it."""
    log_likelihood: float | None = None
    """At the maximum. Only `fit_fiml` gives it."""

    @property
    def degrees_of_freedom(self) -> int:
        """Observations less the coefficients of the longest equation."""
        return self.system.n - int(np.bincount(self.system.equation_of_term).max())

    @property
    def terms(self) -> dict[tuple[str, str], Term]:
        """By equation and variable. Errors are asymptotic; p values allow for the small sample."""
        errors = np.sqrt(np.diag(self.covariance))
        ratios = np.abs(self.coefficients) / errors / self._widening
        p_values = 2 * special.stdtr(self.degrees_of_freedom, -ratios)
        rows = zip(self.coefficients, errors, p_values, strict=True)
        return {
            key: Term(*map(float, row)) for key, row in zip(self.system.terms, rows, strict=True)
        }

    def interval(self, confidence: float = 0.95) -> tuple[Floats, Floats]:
        """The coefficients' t intervals, with errors widened by √(n / degrees of freedom).

        Parameters
        ----------
        confidence
            Between 0 and 1.

        Returns
        -------
        low, high
            Each in the order of `coefficients`.
        """
        quantile = special.stdtrit(self.degrees_of_freedom, (1 + confidence) / 2)
        half = quantile * self._widening * np.sqrt(np.diag(self.covariance))
        return self.coefficients - half, self.coefficients + half

    def draws(self, count: int, seed: int) -> Floats:
        """Draw coefficients from the multivariate t distribution behind `interval`.

        Parameters
        ----------
        count
            How many draws.
        seed
            For the random numbers.

        Returns
        -------
        draws
            `count` + 1 rows by terms. The first row is the estimate itself.
        """
        random, freedom = np.random.default_rng(seed), self.degrees_of_freedom
        normal = random.standard_normal((count, len(self.coefficients)))
        scale = self._widening * np.sqrt(freedom / random.chisquare(freedom, (count, 1)))
        errors = scale * normal @ np.linalg.cholesky(self.covariance).T
        return np.vstack([self.coefficients, self.coefficients + errors])

    @property
    def _widening(self) -> float:
        return float(np.sqrt(self.system.n / self.degrees_of_freedom))
