"""The models in the tournament. Each forecasts from an origin with the data up to it alone."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import combinations

import numpy as np

from pvcost.models.core.bands import PriceForecast
from pvcost.models.core.errors import ModelError, NotIdentifiedError
from pvcost.models.core.series import Series
from pvcost.models.curves.factors import fit_samples, rows_with
from pvcost.models.curves.flattening import SHAPES, Shape, fit_flattening
from pvcost.models.curves.power_law import fit_power_law
from pvcost.models.forecasting.adaptive import fit_adaptive
from pvcost.models.forecasting.differences import fit_differences
from pvcost.models.forecasting.moore import fit_moore, forecast_no_change

HEADLINE_MODEL = "wright_adaptive"
FEWEST_OBSERVATIONS = 10
WINDOWS = (10, 15, 20)

Question = tuple[Series, Series]
"""The past, and the future with its prices hidden."""
Answer = PriceForecast | ModelError | None
"""None where the model's drivers are not on record: that is no failure of the model."""


@dataclass(frozen=True)
class Contender:
    """A model as `hindcast` runs it. `one_by_one` makes one from a function."""

    model: str
    """Its name in the results."""
    answer: Callable[[Sequence[Question]], list[Answer]]
    """Takes pairs of a past and a future whose prices are hidden. Gives for each a `PriceForecast`,
    the `ModelError` that prevented one, or None to leave that origin out.
    """
    window: int | None = None
    """How many of the latest observations it learns from; None for all. `answer` applies it."""
    drivers: tuple[str, ...] = ()
    """The drivers that it uses. An outcome that lacks one is left out."""

    @property
    def training_window(self) -> str:
        """`expanding`, or `rolling_N` for a window of N observations."""
        return f"rolling_{self.window}" if self.window else "expanding"


def one_by_one(model: str, forecast: Callable[[Series, Series], PriceForecast]) -> Contender:
    """Make a contender from a function of the past and the future.

    Parameters
    ----------
    model
        Its name in the results.
    forecast
        Takes the history up to an origin, and the future with its prices hidden. Gives one
        distribution for each future observation. A `ModelError` that it raises is recorded as a
        failed forecast.

    Returns
    -------
    contender
        With an expanding window and no drivers.
    """

    def attempt(question: Question) -> Answer:
        try:
            return forecast(*question)
        except ModelError as error:
            return error

    return Contender(model, lambda questions: list(map(attempt, questions)))


def all_contenders(drivers: Sequence[str] = ()) -> list[Contender]:
    """List every built-in model, for `hindcast`.

    Parameters
    ----------
    drivers
        Names in `Series.drivers`. Every subset of them becomes a regression.

    Returns
    -------
    contenders
        `wright_adaptive`, `wright_differences`, `moore`, `no_change`, `wright_levels`, `gompertz`,
        `logistic` and `floor_cost`. Then `wright_ols`, alone and with each subset, as in
        `wright_ols+silicon`: on an expanding window, and on rolling ones of 10, 15 and 20
        observations.

    References
    ----------
    De la Tour, "What Cost for Photovoltaic Modules in 2020?", sections 3.1 and 3.2, for the
        regressions and their windows.
    """
    contenders = [one_by_one(model, partial(_from_own_price, model)) for model in FROM_LAST_PRICE]
    contenders.append(one_by_one("wright_levels", _power_law))
    contenders += [one_by_one(shape, partial(_flattening, shape)) for shape in SHAPES]
    contenders += [
        Contender(specification_name(chosen), partial(_regress, chosen, window), window, chosen)
        for chosen in specifications(drivers)
        for window in (None, *WINDOWS)
    ]
    return contenders


def specifications(drivers: Sequence[str]) -> Iterator[tuple[str, ...]]:
    """Every choice of drivers, from none to all."""
    for count in range(len(drivers) + 1):
        yield from combinations(drivers, count)


def specification_name(drivers: Sequence[str]) -> str:
    return "+".join(["wright_ols", *drivers])


def _adaptive(past: Series, future: Series, start: Series) -> PriceForecast:
    horizons = future.time - start.time[-1]
    fit = fit_adaptive(past)
    return fit.forecast(start.price[-1], start.experience[-1], future.experience, horizons)


def _differences(past: Series, future: Series, start: Series) -> PriceForecast:
    horizons = future.time - start.time[-1]
    fit = fit_differences(past.experience, past.price, comparable=past.comparable)
    return fit.forecast(start.price[-1], start.experience[-1], future.experience, horizons)


def _moore(past: Series, future: Series, start: Series) -> PriceForecast:
    return fit_moore(past).forecast(start.price[-1], future.time - start.time[-1])


def _no_change(past: Series, future: Series, start: Series) -> PriceForecast:
    forecast = forecast_no_change(past, future.time - start.time[-1])
    return replace(forecast, log_median=np.full(len(future), np.log(start.price[-1])))


# These learn from one history, and can start from the last price of another.
FROM_LAST_PRICE = {
    HEADLINE_MODEL: _adaptive,
    "wright_differences": _differences,
    "moore": _moore,
    "no_change": _no_change,
}


def _from_own_price(model: str, past: Series, future: Series) -> PriceForecast:
    return FROM_LAST_PRICE[model](past, future, start=past)


def _power_law(past: Series, future: Series) -> PriceForecast:
    return fit_power_law(past.experience, past.price).forecast(future.experience)


def _flattening(shape: Shape, past: Series, future: Series) -> PriceForecast:
    return fit_flattening(shape, past.experience, past.price).forecast(future.experience)


def _regress(
    drivers: tuple[str, ...], window: int | None, questions: Sequence[Question]
) -> list[Answer]:
    """Every origin in one batch: each past is the start of the longest."""
    longest = max((past for past, _ in questions), key=len)
    known = rows_with(longest, drivers)
    samples = known & (np.arange(len(longest)) < [[len(past)] for past, _ in questions])
    if window:
        samples &= samples[:, ::-1].cumsum(axis=1)[:, ::-1] <= window
    answers: list[Answer] = []
    fits = fit_samples(longest, drivers, samples)
    for fit, sample, (_, future) in zip(fits, samples, questions, strict=True):
        if sample.sum() < FEWEST_OBSERVATIONS:
            answers.append(None)
        elif fit is None:
            answers.append(NotIdentifiedError("the fit is not identified: its drivers move as one"))
        else:
            answers.append(fit.forecast(future.experience, future.drivers))
    return answers
