"""Log price on log experience and other drivers (de la Tour), on any span of the history."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

from pvcost.models.bands import PriceForecast
from pvcost.models.errors import ModelError, NotIdentifiedError
from pvcost.models.inputs import Floats, require_count
from pvcost.models.least_squares import BatchFit, fit_batch
from pvcost.models.series import Series
from pvcost.models.slope import ExperienceSlope
from pvcost.models.terms import Term

HIGH_VIF = 10


@dataclass(frozen=True, kw_only=True, eq=False)
class FactorFit(ExperienceSlope):
    first: int
    last: int
    drivers: tuple[str, ...]
    r_squared: float
    batch: BatchFit
    row: int
    regressors: Floats

    @property
    def terms(self) -> dict[str, Term]:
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
        """Above `HIGH_VIF`, the data can hardly tell a term's effect from the others'."""
        correlation = np.atleast_2d(np.corrcoef(self.regressors[:, 1:], rowvar=False))
        factors = map(float, np.diag(np.linalg.inv(correlation)))
        return dict(zip(("experience", *self.drivers), factors, strict=True))

    def forecast(
        self, experience: ArrayLike, drivers: Mapping[str, ArrayLike] | None = None
    ) -> PriceForecast:
        """The fitted line, with the textbook prediction interval."""
        regressors = log_regressors(experience, drivers or {}, self.drivers)
        return PriceForecast(*self.batch.predict(self.row, regressors), self.degrees_of_freedom)


def fit_factors(series: Series, drivers: Sequence[str] = ()) -> FactorFit:
    """On every observation that has all of the drivers."""
    known = rows_with(series, drivers)
    require_count(int(known.sum()), len(drivers) + 3, "years with a price and every driver")
    (fit,) = fit_samples(series, drivers, known[None, :])
    if fit is None:
        raise NotIdentifiedError("the fit is not identified: its drivers do not vary independently")
    return fit


def moving_windows(series: Series, length: int, drivers: Sequence[str] = ()) -> list[FactorFit]:
    """A fit for each run of `length` periods that has no gap."""
    since_start = series.time - series.time[:, None]
    samples = (since_start >= 0) & (since_start < length)
    return [fit for fit in fit_samples(series, drivers, samples) if fit and fit.n == length]


def rank_periods(
    series: Series, drivers: Sequence[str] = (), shortest: int = 15
) -> list[FactorFit]:
    """A fit for every span of `shortest` observations or more, the highest R² first."""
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
