"""Whether a weighted mean of paired differences is zero: the test of ASP = ESP.

With equal weights this is the paired t test. With unequal weights, the variance and the degrees of
freedom are Bell and McCaffrey's, which keep the level when a few large firms carry the mean.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from pvcost.models.errors import ModelError
from pvcost.models.inputs import finite_array, positive_array, require_count


@dataclass(frozen=True)
class GapTest:
    mean: float
    standard_error: float
    degrees_of_freedom: float

    @property
    def p_value(self) -> float:
        if self.standard_error == 0:
            return float(self.mean == 0)
        score = abs(self.mean) / self.standard_error
        return float(2 * special.stdtr(self.degrees_of_freedom, -score))

    def interval(self, level: float = 0.95) -> tuple[float, float]:
        reach = special.stdtrit(self.degrees_of_freedom, (1 + level) / 2) * self.standard_error
        return float(self.mean - reach), float(self.mean + reach)

    def verdict(self, significance: float = 0.05) -> Literal["below", "consistent", "above"]:
        if self.p_value >= significance:
            return "consistent"
        return "below" if self.mean < 0 else "above"


def fit_gap(differences: ArrayLike, weights: ArrayLike | None = None) -> GapTest:
    """`differences` has one value for each firm, such as its ASP less its ESP."""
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
