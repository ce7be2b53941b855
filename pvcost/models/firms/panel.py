"""The cost learning curve across firms (Reichelstein and Sahoo, section 4.1)."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

from pvcost.models.core.bands import PriceForecast
from pvcost.models.core.errors import ModelError
from pvcost.models.core.inputs import Floats, finite_array, log_curve, positive_array, require_count
from pvcost.models.core.slope import ExperienceSlope
from pvcost.models.core.terms import Term

_MOST_PERSISTENCE = 0.98


@dataclass(frozen=True, kw_only=True, eq=False)
class CostCurveFit(ExperienceSlope):
    """The cost learning curve across firms, from `fit_cost_curve`."""

    terms: dict[str, Term]
    """The coefficients of `log_experience` and of each control."""
    firms: int
    """How many firms have two observations or more."""
    periods: int
    """How many distinct periods there are."""
    lags: int
    """How many periods of serial correlation the errors allow for."""
    r_squared: float
    """Of log cost, within firms."""
    residuals: Floats
    """In log cost, in the order of the rows given."""
    residual_sd: float
    """Their standard deviation, allowing for the firms' effects and the coefficients."""
    persistence: float
    """The slope of a firm's residual on its residual one period earlier, held to 0 to 0.98."""
    mean_log_experience: float
    """Over all rows."""

    def project(
        self,
        *,
        cost: float,
        residual: float,
        experience: float,
        future_experience: ArrayLike,
        periods_ahead: ArrayLike,
    ) -> PriceForecast:
        """Project a firm's cost from its latest one, with the controls held.

        Parameters
        ----------
        cost
            Its latest real cost, such as USD/W.
        residual
            That observation's entry in `residuals`, in log cost.
        experience
            Cumulative volume at that observation, such as MW.
        future_experience
            Cumulative volume at each point ahead. Both are in the fitted unit.
        periods_ahead
            How far ahead each point is, in the fit's periods.

        Returns
        -------
        forecast
            Of cost, in the unit of `cost`.

        Notes
        -----
        The residual fades at the rate that residuals have, which is pvcost's addition. With no
        persistence this is the fitted line and its usual prediction interval.

            ln median = ln cost + slope · ln(future_experience / experience)
                        − (1 − persistence^periods_ahead) · residual

        References
        ----------
        Reichelstein and Sahoo, "Cost- and Price Dynamics of Solar PV Modules" (2015), section 4.2.
        """
        now, then = np.log(experience), np.log(positive_array(future_experience, "experience"))
        left = self.persistence ** np.asarray(periods_ahead, dtype=float)
        lever = (then - self.mean_log_experience) - left * (now - self.mean_log_experience)
        independent = max(1, self.periods * (1 - self.persistence) / (1 + self.persistence))
        shocks_and_level = (1 - left**2) + (1 - left) ** 2 / independent
        return PriceForecast(
            np.log(cost) + self.slope * (then - now) - (1 - left) * residual,
            np.sqrt(self.residual_sd**2 * shocks_and_level + (self.slope_se * lever) ** 2),
            self.degrees_of_freedom,
        )


def driscoll_kraay(
    outcome: ArrayLike, regressors: ArrayLike, time: ArrayLike, lags: int
) -> tuple[Floats, Floats]:
    """Run pooled least squares, with errors robust to correlation across firms and over time.

    Parameters
    ----------
    outcome
        One value for each firm and period.
    regressors
        Observations by coefficients. No constant is added, and no firm's mean is taken out.
    time
        Each observation's period as a whole number, so that periods either side of a gap are not
        neighbours.
    lags
        How many periods of serial correlation to allow for, with Bartlett's weights.

    Returns
    -------
    coefficients
        One for each column of `regressors`.
    errors
        Their standard errors, with no small-sample factor.

    Raises
    ------
    ModelError
        If a value is missing or infinite.

    References
    ----------
    Driscoll and Kraay, "Consistent Covariance Matrix Estimation with Spatially Dependent Panel
        Data" (1998).
    """
    # statsmodels has this, but renumbers sparse times and so closes gaps, and is slow to import.
    y = finite_array(outcome, "outcome")
    design = np.asarray(regressors, float).reshape(len(y), -1)
    finite_array(design.ravel(), "each regressor")
    inverse = np.linalg.pinv(design, rcond=1e-15)
    estimates, bread = inverse @ y, inverse @ inverse.T
    steps = np.asarray(time, dtype=np.int64)
    scores = np.zeros((max(int(np.ptp(steps)), lags) + 1, len(estimates)))
    np.add.at(scores, steps - steps.min(), design * (y - design @ estimates)[:, None])
    meat = scores.T @ scores
    for lag in range(1, lags + 1):
        lagged = scores[lag:].T @ scores[:-lag]
        meat += (1 - lag / (lags + 1)) * (lagged + lagged.T)
    return estimates, np.sqrt(np.diag(bread @ meat @ bread))


def fit_cost_curve(
    firm: ArrayLike,
    time: ArrayLike,
    experience: ArrayLike,
    cost: ArrayLike,
    controls: Mapping[str, ArrayLike] | None = None,
    lags: int | None = None,
) -> CostCurveFit:
    """Fit the cost learning curve to a panel of firms, with an effect for each firm.

    Parameters
    ----------
    firm
        Each row's firm. There is one row for each firm and period, balanced or not.
    time
        Each row's period, as a whole number that rises by one each period.
    experience
        The industry's cumulative volume at each row, in any unit, such as MW.
    cost
        Each row's real unit cost, in any unit, such as USD/W.
    controls
        Other regressors by name, one value for each row. They enter as given, not in logs.
    lags
        For `driscoll_kraay`. By default Hoechle's ⌊4·(T/100)^(2/9)⌋, for T periods.

    Returns
    -------
    fit
        The slope, which is the paper's −b, and every other term.

    Raises
    ------
    ModelError
        If fewer than three firms have two periods, there are fewer than k + 2 periods, or the
        regressors do not vary apart from each other within firms.

    Notes
    -----
    For firm i in period t:

        ln cost(i, t) = effect(i) + slope · ln experience(t) + controls + error

    For N firms and k coefficients, counting one constant, Driscoll and Kraay's errors are scaled by
    √(N/(N−1) · (T−1)/(T−k)), and tests use t(N−1). They run small in short panels.

    References
    ----------
    Reichelstein and Sahoo, "Cost- and Price Dynamics of Solar PV Modules" (2015), equation 25 and
        section 4.1.2.
    Hoechle, "Robust Standard Errors for Panel Regressions with Cross-Sectional Dependence" (2007).
    """
    x, y = log_curve(experience, cost, fewest=6)
    columns = {"log_experience": x}
    columns |= {name: finite_array(values, name) for name, values in (controls or {}).items()}
    groups, steps = np.unique(np.asarray(firm), return_inverse=True)[1], np.asarray(time, np.int64)
    if any(len(values) != len(y) for values in (groups, steps, *columns.values())):
        raise ModelError("firm, time and each control need one value for each cost")
    # A firm seen once is fitted exactly by its own effect, and tells nothing.
    firms, periods = int(np.sum(np.bincount(groups) > 1)), len(set(steps))
    coefficients = len(columns) + 1
    require_count(firms, 3, "firms with two periods or more")
    require_count(periods, coefficients + 2, "periods")

    outcome = _within(y, groups)
    regressors = np.column_stack([_within(values, groups) for values in columns.values()])
    sizes = np.array([np.linalg.norm(values) or 1 for values in columns.values()])
    if np.linalg.matrix_rank(regressors / sizes, tol=1e-9) < len(columns):
        raise ModelError(f"within firms, {' and '.join(columns)} do not vary apart from each other")
    lags = int(4 * (periods / 100) ** (2 / 9)) if lags is None else lags
    estimates, errors = driscoll_kraay(outcome, regressors, steps, lags)
    errors = errors * np.sqrt(firms / (firms - 1) * (periods - 1) / (periods - coefficients))
    residuals = outcome - regressors @ estimates
    spare = len(y) - len(set(groups)) - len(columns)
    require_count(spare, 1, "more observations than coefficients")
    with np.errstate(divide="ignore", invalid="ignore"):  # Undefined for a perfect or a flat fit.
        p_values = 2 * special.stdtr(firms - 1, -np.abs(estimates / errors))
        r_squared = 1 - (residuals @ residuals) / (outcome @ outcome)
    return CostCurveFit(
        slope=float(estimates[0]),
        slope_se=float(errors[0]),
        degrees_of_freedom=firms - 1,
        n=len(y),
        terms={
            name: Term(*map(float, values))
            for name, *values in zip(columns, estimates, errors, p_values, strict=True)
        },
        firms=firms,
        periods=periods,
        lags=lags,
        r_squared=float(r_squared),
        residuals=residuals,
        residual_sd=float(np.sqrt(residuals @ residuals / spare)),
        persistence=_persistence(residuals, groups, steps),
        mean_log_experience=float(x.mean()),
    )


def _within(values: Floats, groups: NDArray[np.int64]) -> Floats:
    return np.asarray(values - (np.bincount(groups, values) / np.bincount(groups))[groups])


def _persistence(residuals: Floats, groups: NDArray[np.int64], steps: NDArray[np.int64]) -> float:
    order = np.lexsort((steps, groups))
    follows = (np.diff(groups[order]) == 0) & (np.diff(steps[order]) == 1)
    earlier, later = residuals[order][:-1][follows], residuals[order][1:][follows]
    if not earlier.any():
        return 0.0
    return float(np.clip(earlier @ later / (earlier @ earlier), 0, _MOST_PERSISTENCE))
