"""Whether a weighted mean of paired differences is zero: the test of ASP = ESP."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from pvcost.models.core.errors import ModelError
from pvcost.models.core.inputs import finite_array, positive_array, require_count


@dataclass(frozen=True)
class GapTest:
    """A t test of whether a mean difference is zero, from `fit_gap`."""

    mean: float
    """The weighted mean, in the differences' unit."""
    standard_error: float
    """Of the mean, in the same unit."""
    degrees_of_freedom: float
    """Bell and McCaffrey's: n − 1 with equal weights, and fewer with unequal ones."""

    @property
    def p_value(self) -> float:
        """Two-sided, for a mean of zero."""
        if self.standard_error == 0:
            return float(self.mean == 0)
        score = abs(self.mean) / self.standard_error
        return float(2 * special.stdtr(self.degrees_of_freedom, -score))

    def interval(self, level: float = 0.95) -> tuple[float, float]:
        """The confidence interval of the mean.

        Parameters
        ----------
        level
            The confidence, between 0 and 1.

        Returns
        -------
        low, high
            In the differences' unit.
        """
        reach = special.stdtrit(self.degrees_of_freedom, (1 + level) / 2) * self.standard_error
        return float(self.mean - reach), float(self.mean + reach)

    def verdict(self, significance: float = 0.05) -> Literal["below", "consistent", "above"]:
        """Say which side of zero the mean is on, if the test can tell.

        Parameters
        ----------
        significance
            The p value below which the mean counts as different from zero.

        Returns
        -------
        verdict
            `below` or `above`; or `consistent` if zero is not rejected.
        """
        if self.p_value >= significance:
            return "consistent"
        return "below" if self.mean < 0 else "above"


def fit_gap(differences: ArrayLike, weights: ArrayLike | None = None) -> GapTest:
    """Test whether a weighted mean of paired differences is zero: the test of ASP = ESP.

    Parameters
    ----------
    differences
        One for each firm, such as its ASP less its ESP in USD/W.
    weights
        One for each firm, above zero and in any unit, such as MW shipped. By default equal.

    Returns
    -------
    test
        The mean, its standard error and its degrees of freedom.

    Raises
    ------
    ModelError
        If there are fewer than three firms, or the weights do not match them.

    Notes
    -----
    The hypothesis is Reichelstein and Sahoo's; pairing within firms is pvcost's choice. With equal
    weights this is the paired t test. With unequal ones, the variance and the degrees of freedom
    are Bell and McCaffrey's, which keep the level when a few large firms carry the mean.

    References
    ----------
    Reichelstein and Sahoo, "Cost- and Price Dynamics of Solar PV Modules" (2015), section 3.3.
    Bell and McCaffrey, "Bias Reduction in Standard Errors for Linear Regression with Multi-Stage
        Samples" (2002).
    """
    gaps = finite_array(differences, "differences")
    require_count(len(gaps), 3, "firms")
    shares = np.ones_like(gaps) if weights is None else positive_array(weights, "weights")
    if len(shares) != len(gaps):
        raise ModelError(f"there are {len(gaps)} differences but {len(shares)} weights")
    shares = shares / shares.sum()
    mean = shares @ gaps
    to_residuals = np.eye(len(gaps)) - shares
    scaled = to_residuals * (shares / np.linalg.norm(to_residuals, axis=1))[:, None]
    covariance = scaled @ scaled.T
    return GapTest(
        mean=float(mean),
        standard_error=float(np.linalg.norm(scaled @ gaps)),
        degrees_of_freedom=float(np.trace(covariance) ** 2 / np.sum(covariance**2)),
    )
