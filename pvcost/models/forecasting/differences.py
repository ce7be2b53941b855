"""Wright's law in first differences, after Lafond et al. (2018)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pvcost.models.core.bands import PriceForecast
from pvcost.models.core.errors import ModelError
from pvcost.models.core.inputs import Floats, log_curve, positive_array, require_count
from pvcost.models.core.slope import ExperienceSlope

LAFOND_RHO = 0.19


@dataclass(frozen=True, kw_only=True, eq=False)
class DifferenceFit(ExperienceSlope):
    """Wright's law in first differences, from `fit_differences`. Its `n` counts steps."""

    residual_sd: float
    """The standard deviation of a step's residual, in log price."""
    rho: float
    """The share of each shock that carries into the next step, as given to the fit."""
    growth: Floats
    """Each step's change in log experience, or zero for a step that was left out."""

    def forecast(
        self,
        last_price: float,
        last_experience: float,
        future_experience: ArrayLike,
        horizons: ArrayLike | None = None,
    ) -> PriceForecast:
        """Forecast the price, allowing for future shocks and for error in the slope.

        Parameters
        ----------
        last_price
            The real price to start from, such as USD/W.
        last_experience
            Cumulative volume at that price, such as MW.
        future_experience
            Cumulative volume at each horizon, in the unit of `last_experience`.
        horizons
            Periods ahead, one for each value of `future_experience`. By default 1, 2, ...

        Returns
        -------
        forecast
            One distribution for each horizon, in the unit of `last_price`.

        Notes
        -----
        The variance is derived from the model, and not quoted from the paper. With X(1) to X(m) the
        past changes in log experience, F the future one, σ `residual_sd` and τ the horizon:

            H(j)     = −F·X(j) / ΣX²
            variance = σ² / (1 + ρ²) · [ρ²·H(1)² + Σ(H(j) + ρ·H(j+1))² + (ρ + H(m))²
                                        + (τ − 1)·(1 + ρ)² + 1]
        """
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
    """Fit Wright's law to the changes in log price, through the origin.

    Parameters
    ----------
    experience
        Cumulative volume in any unit, such as MW, in time order. Each step counts as one period.
    price
        The real price at each, in any unit, such as USD/W.
    comparable
        One value for each step: false to leave it out, as across a splice. By default all count.
    rho
        ρ, the share of each shock that carries into the next step. It is not estimated: the default
        is the paper's.

    Returns
    -------
    fit
        The slope, with a standard error that allows for ρ.

    Raises
    ------
    ModelError
        If fewer than three steps count, a value is not above zero, or experience never changes.

    Notes
    -----
    Shocks add up rather than die away, so a forecast starts from the last price, not from a line.

        Δ ln price = slope · Δ ln experience + u(t) + ρ·u(t−1)

    References
    ----------
    Lafond et al., "How Well Do Experience Curves Predict Technological Progress?" (2018).
    """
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
