"""Flows that count from the year's start, turned into quarters, halves and years of their own."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from itertools import pairwise

from etl.context import ReadContext
from etl.errors import Ask, ReadingsError
from etl.options import Grain, LoadOptions
from etl.parsing.period_headings import YEAR_TO_DATE
from etl.parsing.periods import (
    MONTHS_IN,
    NINE_MONTHS,
    grain_of,
    last_day_of,
    month_end_near,
    period_of,
)
from etl.tidy.batch import Record
from etl.tidy.vocabulary import ITEMS, is_balance

_TELLING = ("revenue", "cogs", "shipments_module", "shipments_polysilicon")
_GRAINS: dict[int, Grain] = {3: "quarter", 6: "half", 12: "year"}
# Against the share of the year gone, how fast a figure must climb to look like a running total.
_CLIMB = 0.7


@dataclass(frozen=True)
class _Flow:
    record: Record
    end: date
    months: int

    @property
    def last_month(self) -> int:
        return 12 * self.end.year + self.end.month

    @property
    def amount(self) -> float:
        return float(self.record["value"] * self.record["unit_factor"])


def with_own_periods(
    name: str, records: list[Record], spans: list[int | None], context: ReadContext
) -> list[Record]:
    """Give each flow a period of its own. `spans` are the months that its heading gives, if any."""
    kept = []
    flows: dict[tuple[str, str], list[_Flow]] = defaultdict(list)
    unsaid: dict[tuple[str, str], list[_Flow]] = defaultdict(list)
    for record, months in zip(records, spans, strict=True):
        if is_balance(record["item"]) or record["standard_unit"] == "percent":
            kept.append(record)
            continue
        key, flow = (record["firm"], record["item"]), _flow(record, months, context.options)
        flows[key].append(flow)
        if months is None and flow.months < 12 and record["item"] in _TELLING:
            unsaid[key].append(flow)
    if context.options.year_to_date is None:
        _ask_about_running_totals(name, unsaid.values())
    return kept + [record for parts in flows.values() for record in _separated(parts, context)]


def _flow(record: Record, months: int | None, options: LoadOptions) -> _Flow:
    end = month_end_near(record["period_end"] or last_day_of(record["period"]))
    assert end
    own = MONTHS_IN[grain_of(record["period"])]
    if months == YEAR_TO_DATE or (months is None and options.year_to_date):
        year_end = (record["period_end"] and options.year_end) or 12
        months = 12 if own == 12 else (end.month - year_end - 1) % 12 + 1
    return _Flow(record, end, months or own)


def _ask_about_running_totals(name: str, items: Iterable[list[_Flow]]) -> None:
    for flows in items:
        step, first = min(flow.months for flow in flows), flows[0].record
        amounts = {flow.last_month: flow.amount for flow in flows if flow.months == step}
        if any(_climb(amounts, year_end) for year_end in {0, *(each % 12 for each in amounts)}):
            raise ReadingsError(
                name,
                first["line"],
                f"{first['item']} climbs through the year, as year-to-date figures do.",
                Ask("year_to_date", True, hint="each figure counts from the year's start"),
                Ask("year_to_date", False, hint="each figure is of its own period"),
            )


def _climb(amounts: dict[int, float], year_end: int) -> bool:
    """Tell whether amounts, by their last month, climb until a year ends and then start anew."""
    rises, paces = [], []
    for earlier, later in pairwise(sorted(amounts)):
        before, after = amounts[earlier], amounts[later]
        gone, more = (earlier - year_end - 1) % 12 + 1, later - earlier
        if gone + more <= 12:
            rises.append(after > 1.1 * before)
            paces.append(after / before - 1 - _CLIMB * more / gone if before else 0)
        elif (gone + more) % 12 < gone and after >= before:
            return False
    if len(paces) > 2:
        return all(rises) and sum(paces) > 0
    return year_end == 0 and min(paces, default=0) > 0


def _separated(flows: list[_Flow], context: ReadContext) -> Iterator[Record]:
    """Of flows with one start, each less the one before is a period of its own."""
    by_start: dict[int, dict[int, _Flow]] = defaultdict(dict)
    for flow in flows:
        by_start[flow.last_month - flow.months].setdefault(flow.months, flow)
    quarters = {flow.last_month for flow in flows if flow.months == 3}
    yield from (_over(flow, flow.months) for flow in flows if flow.months in (3, 12))
    for start, by_length in by_start.items():
        yield from _missing_quarters(by_length, quarters, context)
        if not {start + 3, start + 6} <= quarters:
            yield from _first_halves(flows, start)


def _first_halves(flows: list[_Flow], start: int) -> list[Record]:
    return [_over(flow, 6) for flow in flows if (flow.months, flow.last_month) == (6, start + 6)]


def _missing_quarters(
    by_length: dict[int, _Flow], quarters: set[int], context: ReadContext
) -> Iterator[Record]:
    """Work out quarters from flows with one start, and add their last months to `quarters`."""
    for months, flow in by_length.items():
        if flow.last_month in quarters:
            continue
        if before := by_length.get(months - 3):
            difference = (flow.amount - before.amount) / flow.record["unit_factor"]
            if difference < 0 and ITEMS[flow.record["item"]].allowed != "any":
                context.leave_out("as its running total falls", [_named(flow)])
                continue
            quarters.add(flow.last_month)
            context.note("Figures from the year's start are turned into quarters.")
            yield _over(flow, 3) | {"value": float(f"{difference:.13g}")}
        elif (months, flow.end.month) == (9, 9):
            period = f"{flow.end.year}{NINE_MONTHS}"
            context.note(f"The total for {period} gives a quarter once the half-year's is there.")
            yield flow.record | {"period": period, "period_end": None}
        elif months not in _GRAINS:
            context.leave_out("as the total for three months less is missing", [_named(flow)])


def _over(flow: _Flow, months: int) -> Record:
    if MONTHS_IN[grain_of(flow.record["period"])] == months:
        return flow.record
    return flow.record | {"period": period_of(flow.end, _GRAINS[months])}


def _named(flow: _Flow) -> str:
    return f"{flow.record['item']} for the {flow.months} months to {flow.end:%Y-%m}"
