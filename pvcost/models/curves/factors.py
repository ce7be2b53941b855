"""Log price on log experience and other drivers (de la Tour), on any span of the history."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

from pvcost.models.core.bands import PriceForecast
from pvcost.models.core.errors import ModelError, NotIdentifiedError
from pvcost.models.core.inputs import Floats, require_count
from pvcost.models.core.least_squares import BatchFit, fit_batch
from pvcost.models.core.series import Series
from pvcost.models.core.slope import ExperienceSlope
from pvcost.models.core.terms import Term

HIGH_VIF = 10


@dataclass(frozen=True, kw_only=True, eq=False)
class FactorFit(ExperienceSlope):
    """Log price on log experience and log drivers, over one span of a history."""

    first: int
    """The first period used."""
    last: int
    """The last period used."""
    drivers: tuple[str, ...]
    """The names of the regressors besides experience."""
    r_squared: float
    """Of log price."""
    batch: BatchFit
    """The regressions that this one was computed with."""
    row: int
    """This one's row in `batch`."""
    regressors: Floats
    """A row for each observation used: 1, log experience, and each driver's log."""

    @property
    def terms(self) -> dict[str, Term]:
        """The coefficients of `constant`, `experience` and each driver. The slopes are
        elasticities.
        """
        estimates, errors = self.batch.coefficients[self.row], self.batch.standard_errors[self.row]
        with np.errstate(divide="ignore", invalid="ignore"):  # A perfect fit has no error.
            p_values = 2 * special.stdtr(self.degrees_of_freedom, -np.abs(estimates / errors))
        names = ("constant", "experience", *self.drivers)
        return {
            name: Term(*map(float, values))
            for name, *values in zip(names, estimates, errors, p_values, strict=True)
        }

    @property
    def variance_inflation(self) -> dict[str, float]:
        """By term. Above 10, the data can hardly tell its effect from the others'."""
        correlation = np.atleast_2d(np.corrcoef(self.regressors[:, 1:], rowvar=False))
        factors = map(float, np.diag(np.linalg.inv(correlation)))
        return dict(zip(("experience", *self.drivers), factors, strict=True))

    def forecast(
        self, experience: ArrayLike, drivers: Mapping[str, ArrayLike] | None = None
    ) -> PriceForecast:
        """Forecast on the fitted line, with the textbook prediction interval.

        Parameters
        ----------
        experience
            Cumulative volume at each point, in the fitted unit.
        drivers
            For each of the fit's drivers, its level at each point, in the fitted unit. Not logs.

        Returns
        -------
        forecast
            In the fitted price's unit. NaN where experience or a driver is not above zero.

        Raises
        ------
        ModelError
            If one of the fit's drivers is not given.
        """
        regressors = log_regressors(experience, drivers or {}, self.drivers)
        return PriceForecast(*self.batch.predict(self.row, regressors), self.degrees_of_freedom)


def fit_factors(series: Series, drivers: Sequence[str] = ()) -> FactorFit:
    """Fit log price to log experience and other drivers, by ordinary least squares.

    Parameters
    ----------
    series
        Real prices, experience and drivers. Every observation with all of `drivers` above zero is
        used.
    drivers
        Names in `Series.drivers`. With none, this is Wright's law.

    Returns
    -------
    fit
        The slope on experience with the drivers held, and every other term.

    Raises
    ------
    NotIdentifiedError
        If the regressors do not vary independently.
    ModelError
        If a driver is not in the series, or there are not three more observations than drivers.

    Notes
    -----
    The paper's E is −slope.

        ln price = constant + slope · ln experience + Σ β(i) · ln driver(i)

    References
    ----------
    De la Tour, "What Cost for Photovoltaic Modules in 2020?", equation 3; section 4.1 for variance
        inflation.
    """
    known = rows_with(series, drivers)
    require_count(int(known.sum()), len(drivers) + 3, "years with a price and every driver")
    (fit,) = fit_samples(series, drivers, known[None, :])
    if fit is None:
        raise NotIdentifiedError("the fit is not identified: its drivers do not vary independently")
    return fit


def moving_windows(series: Series, length: int, drivers: Sequence[str] = ()) -> list[FactorFit]:
    """Repeat `fit_factors` on each run of consecutive periods, to see the slope move.

    Parameters
    ----------
    series
        Real prices, experience and drivers.
    length
        The window, in periods.
    drivers
        Names in `Series.drivers`.

    Returns
    -------
    fits
        In time order. A window that has a gap, lacks a driver or is not identified is left out.

    Notes
    -----
    The fits are in logs, where the paper's are in levels.

    References
    ----------
    Van Sark et al., "Accuracy of Progress Ratios Determined from Experience Curves", section 3.3.
    """
    since_start = series.time - series.time[:, None]
    samples = (since_start >= 0) & (since_start < length)
    return [fit for fit in fit_samples(series, drivers, samples) if fit and fit.n == length]


def rank_periods(
    series: Series, drivers: Sequence[str] = (), shortest: int = 15
) -> list[FactorFit]:
    """Repeat `fit_factors` on every span of a history, to choose the period to estimate on.

    Parameters
    ----------
    series
        Real prices, experience and drivers.
    drivers
        Names in `Series.drivers`.
    shortest
        The fewest observations in a span.

    Returns
    -------
    fits
        One for each span that is identified, the highest R² first.

    Raises
    ------
    ModelError
        If fewer than `shortest` observations have every driver.

    References
    ----------
    De la Tour, "What Cost for Photovoltaic Modules in 2020?", section 4.2.
    """
    known = rows_with(series, drivers)
    rows = np.flatnonzero(known)
    require_count(len(rows), shortest, "years with a price and every driver")
    first, last = (rows[ends][:, None] for ends in np.triu_indices(len(rows), shortest - 1))
    every = np.arange(len(series))
    fits = filter(None, fit_samples(series, drivers, (every >= first) & (every <= last)))
    return sorted(fits, key=lambda fit: -fit.r_squared)


def fit_samples(
    series: Series, drivers: Sequence[str], samples: NDArray[np.bool_]
) -> list[FactorFit | None]:
    """One fit for each row of `samples`, or None where it is not identified."""
    regressors = log_regressors(series.experience, series.drivers, drivers)
    if len(series) <= regressors.shape[1]:
        return [None] * len(samples)
    samples = samples & rows_with(series, drivers)
    batch = fit_batch(regressors, np.log(series.price), samples)
    errors, freedom = batch.standard_errors, batch.degrees_of_freedom
    return [
        FactorFit(
            slope=float(batch.coefficients[row, 1]),
            slope_se=float(errors[row, 1]),
            degrees_of_freedom=int(freedom[row]),
            n=int(batch.n[row]),
            first=int(series.time[sample][0]),
            last=int(series.time[sample][-1]),
            drivers=tuple(drivers),
            r_squared=float(batch.r_squared[row]),
            batch=batch,
            row=row,
            regressors=regressors[sample],
        )
        if np.isfinite(errors[row, 1])
        else None
        for row, sample in enumerate(samples)
    ]


def rows_with(series: Series, drivers: Sequence[str]) -> NDArray[np.bool_]:
    regressors = log_regressors(series.experience, series.drivers, drivers)
    return np.asarray(np.isfinite(regressors).all(axis=1))


def log_regressors(
    experience: ArrayLike, drivers: Mapping[str, ArrayLike], names: Sequence[str]
) -> Floats:
    """A constant, log experience and the named drivers' logs; NaN where one has no log."""
    if missing := [name for name in names if name not in drivers]:
        raise ModelError(f"there are no values of {', '.join(missing)}")
    levels = np.column_stack([experience, *(drivers[name] for name in names)]).astype(float)
    return np.column_stack([np.ones(len(levels)), np.log(np.where(levels > 0, levels, np.nan))])
