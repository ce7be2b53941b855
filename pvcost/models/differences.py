"""Wright's law in first differences, after Lafond et al. (2018).

    Δ ln price = slope · Δ ln experience + u(t) + ρ·u(t−1)

Shocks add up rather than die away, so a forecast starts from the last price, not from a line.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pvcost.models.bands import PriceForecast
from pvcost.models.errors import ModelError
from pvcost.models.inputs import Floats, log_curve, positive_array, require_count
from pvcost.models.slope import ExperienceSlope

LAFOND_RHO = 0.19


@dataclass(frozen=True, kw_only=True, eq=False)
class DifferenceFit(ExperienceSlope):
    residual_sd: float
    rho: float
    growth: Floats
    """Each step's change in log experience, or zero for a step that was left out."""

    def forecast(
        self,
        last_price: float,
        last_experience: float,
        future_experience: ArrayLike,
        horizons: ArrayLike | None = None,
    ) -> PriceForecast:
        """Allows for shocks and for error in the slope. `horizons` are 1, 2, ... if not given."""
        ahead = np.log(positive_array(future_experience, "future experience") / last_experience)
        horizon = np.arange(1, len(ahead) + 1) if horizons is None else np.asarray(horizons)
        rho = self.rho
        # The weight of each past step's error in the forecast error, through the slope.
        weights = -np.outer(ahead, self.growth) / (self.growth @ self.growth)
        variance_in_shocks = (
            (rho * weights[:, 0]) ** 2
            + np.sum((weights[:, :-1] + rho * weights[:, 1:]) ** 2, axis=1)
            + (rho + weights[:, -1]) ** 2
            + (horizon - 1) * (1 + rho) ** 2
            + 1
        )
        shock_variance = self.residual_sd**2 / (1 + rho**2)
        return PriceForecast(
            np.log(last_price) + self.slope * ahead,
            np.sqrt(shock_variance * variance_in_shocks),
            self.degrees_of_freedom,
        )


def fit_differences(
    experience: ArrayLike,
    price: ArrayLike,
    *,
    comparable: ArrayLike | None = None,
    rho: float = LAFOND_RHO,
) -> DifferenceFit:
    """Fit through the origin. `comparable` is false for each step across a splice."""
    growth, change, steps = log_steps(experience, price, comparable)
    spread = growth @ growth
    slope = growth @ change / spread
    residual_sd = np.sqrt(np.sum((change - slope * growth) ** 2) / (steps - 1))
    neighbours = 2 * rho / (1 + rho**2) * (growth[:-1] @ growth[1:])
    return DifferenceFit(
        slope=float(slope),
        slope_se=float(residual_sd * np.sqrt(spread + neighbours) / spread),
        degrees_of_freedom=steps - 1,
        n=steps,
        residual_sd=float(residual_sd),
        rho=rho,
        growth=growth,
    )


def log_steps(
    experience: ArrayLike, price: ArrayLike, comparable: ArrayLike | None
) -> tuple[Floats, Floats, int]:
    """Changes in log experience and log price, zero where left out, and how many count."""
    x, y = log_curve(experience, price, fewest=4)
    counts = np.ones(len(x) - 1, bool) if comparable is None else np.asarray(comparable, bool)
    if counts.shape != (len(x) - 1,):
        raise ModelError("comparable needs one value for each step between observations")
    require_count(int(counts.sum()), 3, "steps between prices from one source")
    growth = np.diff(x) * counts
    if not growth.any():
        raise ModelError("experience never changes, so its effect cannot be measured")
    return growth, np.diff(y) * counts, int(counts.sum())
