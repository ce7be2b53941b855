"""Forecasting the past from every origin, with actual future experience and drivers given."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from pvcost.models.bands import PriceForecast
from pvcost.models.contenders import (
    FEWEST_OBSERVATIONS,
    HEADLINE_MODEL,
    Answer,
    Contender,
    all_contenders,
)
from pvcost.models.inputs import require_count
from pvcost.models.series import Series

LONGEST_HORIZON = 10


@dataclass(frozen=True, slots=True)
class Hindcast:
    model: str
    training_window: str
    origin: int
    horizon: int
    actual: float
    median: float | None
    low_90: float | None
    high_90: float | None
    is_headline: bool
    uses_drivers: bool
    failure: str | None
    """Why there is no forecast."""


def hindcast(series: Series, contenders: Sequence[Contender] | None = None) -> list[Hindcast]:
    """From the tenth observation on, up to ten periods ahead. By default, with every model."""
    require_count(len(series), FEWEST_OBSERVATIONS + 1, "observations")
    cases = [
        (series[:count], outcomes)
        for count in range(FEWEST_OBSERVATIONS, len(series))
        if len(outcomes := _outcomes_after(series, count))
    ]
    require_count(len(cases), 1, "origin with a price from the same source in the next ten years")
    questions = [(past, outcomes.without_prices()) for past, outcomes in cases]
    return [
        row
        for contender in contenders or all_contenders(list(series.drivers))
        for answer, (past, outcomes) in zip(contender.answer(questions), cases, strict=True)
        for row in _rows(contender, int(past.time[-1]), outcomes, answer)
    ]


def _outcomes_after(series: Series, count: int) -> Series:
    """A price beyond a splice is no outcome of a forecast made before it."""
    later = series[count:]
    is_near = later.time <= series.time[count - 1] + LONGEST_HORIZON
    return later[is_near & np.logical_and.accumulate(later.continues)]


def _rows(
    contender: Contender, origin: int, outcomes: Series, answer: Answer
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
            is_headline=contender.model == HEADLINE_MODEL,
            uses_drivers=bool(contender.drivers),
            failure=None
            if is_number
            else failure or "the fit is not identified: its band has no end",
        )
