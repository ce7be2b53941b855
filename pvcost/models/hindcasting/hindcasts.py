"""Forecasting the past from every origin, with actual future experience and drivers given."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from pvcost.models.core.bands import PriceForecast
from pvcost.models.core.inputs import require_count
from pvcost.models.core.series import Series
from pvcost.models.hindcasting.contenders import (
    FEWEST_OBSERVATIONS,
    HEADLINE_MODEL,
    Answer,
    Contender,
    all_contenders,
)

LONGEST_HORIZON = 10


@dataclass(frozen=True, slots=True)
class Hindcast:
    """One model's forecast of one past price. Prices are in the series' unit."""

    model: str
    """The contender's name."""
    training_window: str
    """`expanding`, or `rolling_N` for the latest N observations."""
    origin: int
    """The last period whose price the model saw."""
    horizon: int
    """Periods from the origin to the outcome."""
    actual: float
    """The price that came about."""
    median: float | None
    """The forecast's median; None if it failed."""
    low_90: float | None
    """The bottom of its 90% band; None if it failed."""
    high_90: float | None
    """The top of its 90% band; None if it failed."""
    is_headline: bool
    """Whether the model is the one that leads the table: by default `wright_adaptive`."""
    uses_drivers: bool
    """Whether the model was given the actual future of drivers besides experience."""
    failure: str | None
    """Why there is no forecast; None if there is one."""


def hindcast(
    series: Series,
    contenders: Sequence[Contender] | None = None,
    *,
    fewest: int = FEWEST_OBSERVATIONS,
    headline: str = HEADLINE_MODEL,
) -> list[Hindcast]:
    """Forecast a history's own past, from the tenth observation on, up to ten periods ahead.

    Parameters
    ----------
    series
        Real prices, experience and any drivers.
    contenders
        The models to run. By default `all_contenders`, with every driver in the series.
    fewest
        The observations that the first origin has. Lower it only for models that bring a history
        of their own, such as one that takes its slope from a longer series.
    headline
        The name of the contender whose hindcasts are marked `is_headline`.

    Returns
    -------
    hindcasts
        One for each contender, origin and horizon, failures included. `score` sums them up.

    Raises
    ------
    ModelError
        If there are not more than `fewest` observations, or no origin has an outcome.

    Notes
    -----
    Each model sees prices up to the origin alone, but is given the actual future experience and
    drivers. A price beyond a splice is no outcome of a forecast made before it.

    References
    ----------
    De la Tour, "What Cost for Photovoltaic Modules in 2020?", section 3.2.
    Lafond et al., "How Well Do Experience Curves Predict Technological Progress?" (2018).
    """
    require_count(len(series), fewest + 1, "observations")
    cases = [
        (series[:count], outcomes)
        for count in range(fewest, len(series))
        if len(outcomes := _outcomes_after(series, count))
    ]
    require_count(len(cases), 1, "origin with a price from the same source in the next ten years")
    questions = [(past, outcomes.without_prices()) for past, outcomes in cases]
    return [
        row
        for contender in contenders or all_contenders(list(series.drivers))
        for answer, (past, outcomes) in zip(contender.answer(questions), cases, strict=True)
        for row in _rows(contender, int(past.time[-1]), outcomes, answer, headline)
    ]


def _outcomes_after(series: Series, count: int) -> Series:
    """A price beyond a splice is no outcome of a forecast made before it."""
    later = series[count:]
    is_near = later.time <= series.time[count - 1] + LONGEST_HORIZON
    return later[is_near & np.logical_and.accumulate(later.continues)]


def _rows(
    contender: Contender, origin: int, outcomes: Series, answer: Answer, headline: str
) -> Iterator[Hindcast]:
    if answer is None:
        return
    failure, bands = str(answer) if isinstance(answer, Exception) else None, None
    if isinstance(answer, PriceForecast):
        with np.errstate(over="ignore"):
            bands = np.column_stack([answer.median, *answer.band(0.9)]).tolist()
    for step, (time, actual) in enumerate(zip(outcomes.time, outcomes.price, strict=True)):
        if not all(outcomes.drivers[name][step] > 0 for name in contender.drivers):
            continue
        is_number = bands is not None and all(0 < value < np.inf for value in bands[step])
        median, low, high = bands[step] if bands and is_number else (None, None, None)
        yield Hindcast(
            contender.model,
            contender.training_window,
            origin,
            int(time - origin),
            float(actual),
            median,
            low,
            high,
            is_headline=contender.model == headline,
            uses_drivers=bool(contender.drivers),
            failure=None
            if is_number
            else failure or "the fit is not identified: its band has no end",
        )
