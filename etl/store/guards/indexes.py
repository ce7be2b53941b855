"""Putting a price index on the base of the one that is stored, where there is evidence for that."""

import re
from collections import defaultdict
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from math import log
from statistics import fmean, median

from etl.errors import Ask, InputError
from etl.readers.recognising import Reading
from etl.store.on_record import Arrival, Point
from etl.tidy.batch import MARKET, Record

_INDEXES = ("cpi", "gdp_deflator")
_SAME_BASE, _LARGEST_CORRECTION = 0.02, 0.10
_LARGEST_FALL = 0.25
_PERIODS_COMPARED = 12
# How far the ratio of two indexes may stray from its median: lately, and ever.
_STEADY_LATELY, _STEADY_EVER = 0.02, 0.15
# Rates of inflation are mostly below this, and an index mostly above.
_LOW_LEVEL = 20
# How far an index may move between two periods, in logs: at once, and for each year between them.
_STEP, _YEARLY_FALL, _YEARLY_RISE = 0.04, 0.03, 0.10
_BASE_YEAR = re.compile(r"(?i)(?:^|index\W*|\()(\d{4}) ?= ?100\b")
_RATES = "It may be a rate of change: load the index itself."


class _NoEvidenceError(Exception):
    """An index cannot be linked. Its asks are what would let it be stored all the same."""

    def __init__(self, reason: str, *asks: Ask) -> None:
        super().__init__(reason)
        self.asks = asks


def refuse_unlinked_indexes(arrival: Arrival) -> None:
    """Refuse an index that neither continues the stored one nor can be linked to it."""
    for (series, region), points in _indexes(arrival).items():
        try:
            _factor(points, arrival.on_record.current(MARKET, series, region))
        except _NoEvidenceError as reason:
            problem = f"{series} for {region} {reason}"
            raise InputError(arrival.file_name, None, problem, *reason.asks) from None


def with_linked_indexes(arrival: Arrival) -> Reading:
    """Set the `unit_factor` of each index that is on another base, and note it."""
    factors = {}
    for (series, region), points in _indexes(arrival).items():
        # One that cannot be linked gets here only by force or in a replay, and stays as given.
        with suppress(_NoEvidenceError):
            factor = _factor(points, arrival.on_record.current(MARKET, series, region))
            if factor != 1:
                factors[series, region] = float(f"{factor:.9g}")
                arrival.context.note(
                    f"{series} for {region} is on another base. It is linked to the stored one: "
                    f"× {factor:.5g}."
                )

    def linked(record: Record) -> Record:
        factor = factors.get((record["series"], record["region"]))
        return record | {"unit_factor": factor} if factor else record

    batches = [
        replace(batch, records=list(map(linked, batch.records)))
        if batch.layout is MARKET
        else batch
        for batch in arrival.reading.batches
    ]
    return replace(arrival.reading, batches=batches)


def _indexes(arrival: Arrival) -> dict[tuple[str, str], list[Point]]:
    return {key: points for key, points in arrival.series(MARKET).items() if key[0] in _INDEXES}


def _factor(points: list[Point], stored: list[Point]) -> float:
    levels = [point.value for point in sorted(points, key=lambda point: point.months.start)]
    falls = (later < (1 - _LARGEST_FALL) * earlier for earlier, later in pairwise(levels))
    if median(levels) < _LOW_LEVEL and any(falls):
        raise _NoEvidenceError(f"falls by over a quarter in one step. {_RATES}")
    if not stored:
        return 1
    old, new = _levels(stored), _levels(points)
    shared = sorted(old.keys() & new.keys(), key=lambda months: -months.start)
    if shared:
        return _factor_from_overlap([old[months] / new[months] for months in shared], levels)
    factor = _factor_from_base_year(points[0].unit_as_given, old)
    _require_continuity(points, stored, factor)
    return factor


def _levels(points: list[Point]) -> dict[range, float]:
    """Give the level in each period, and in each quarter and year that shorter periods fill."""
    levels = {point.months: point.value for point in points}
    for shorter, longer in ((1, 3), (3, 12)):
        parts = defaultdict(list)
        for months, level in levels.items():
            if len(months) == shorter:
                start = months.start - months.start % longer
                parts[range(start, start + longer)].append(level)
        whole = {key: fmean(each) for key, each in parts.items() if len(each) == longer // shorter}
        levels = whole | levels
    return levels


def _factor_from_overlap(ratios: list[float], levels: list[float]) -> float:
    """Link by the ratios of the stored index to the new one, of which the latest is first."""
    is_low = median(levels) < _LOW_LEVEL
    recent = ratios[:_PERIODS_COMPARED]
    usual = median(recent)
    strays = [abs(ratio / usual - 1) for ratio in ratios]
    # One figure on its own is a correction, unless it is too far off to be one.
    is_same_base = abs(usual - 1) <= (_SAME_BASE if len(levels) > 1 else _LARGEST_CORRECTION)
    if is_same_base and median(strays) <= _STEADY_LATELY:
        return 1
    lately = _STEADY_LATELY / 10 if is_low else _STEADY_LATELY
    if max(strays[:_PERIODS_COMPARED]) > lately or max(strays) > _STEADY_EVER:
        raise _NoEvidenceError(
            f"does not move with the stored index: their ratio runs from {min(ratios):.4g} "
            f"to {max(ratios):.4g}. {_RATES} Another index needs a series name of its own."
        )
    if is_low and (len(recent) < 3 or len(set(levels)) == 1):
        raise _NoEvidenceError(
            f"shares too little with the stored index to be linked to it. {_RATES}"
        )
    return usual


def _factor_from_base_year(unit: str, stored: dict[range, float]) -> float:
    """Link by a unit such as `2025=100`, if that year is stored."""
    if not (found := _BASE_YEAR.search(unit)):
        return 1
    start = 12 * int(found[1])
    factor = stored.get(range(start, start + 12), 100) / 100
    return 1 if abs(factor - 1) < _SAME_BASE / 10 else factor


def _require_continuity(points: list[Point], stored: list[Point], factor: float) -> None:
    pairs = ((new, old) for new in points for old in stored)
    new, old = min(pairs, key=lambda pair: abs(pair[0].years_after(pair[1])))
    years = new.years_after(old)
    rise = log(factor * new.value / old.value) * (1 if years >= 0 else -1)
    pace = max(_YEARLY_RISE, 2 * _inflation(stored, old), 2 * _inflation(points, new))
    if -_STEP - _YEARLY_FALL * abs(years) <= rise <= _STEP + pace * abs(years):
        return
    stands = f"is {new.value:g} in {new.period}, against {old.value:g} on record for {old.period}."
    if new.value < _LOW_LEVEL <= old.value:
        raise _NoEvidenceError(f"{stands} {_RATES}")
    raise _NoEvidenceError(
        f"{stands} It seems to be on another base, and shares no period with the stored index. "
        "Include a year that is already stored, to link the two.",
        Ask("unit", f"{old.period[:4]}=100", "BASE", "the index's base, such as 2025=100"),
        Ask("force", True, hint="it is on the stored base, and prices did move so"),
    )


def _inflation(points: list[Point], near: Point) -> float:
    """Measure an index's yearly rise, in logs, from a figure to the one about a year away."""
    others = [point for point in points if not point.overlaps(near)]
    if not others:
        return 0
    other = min(others, key=lambda point: abs(abs(point.years_after(near)) - 1))
    return log(other.value / near.value) / other.years_after(near)
