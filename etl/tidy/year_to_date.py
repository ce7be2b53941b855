"""Flows that count from the year's start, turned into quarters, halves and years of their own."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from itertools import pairwise

from etl.context import ReadContext
from etl.errors import Ask, InputError
from etl.options import Grain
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
    """`spans` are the months that each record's heading gives, if any."""
    to_date, kept = context.options.year_to_date, []
    flows: dict[tuple[str, str], list[_Flow]] = defaultdict(list)
    unsaid: dict[tuple[str, str], list[_Flow]] = defaultdict(list)
    for record, months in zip(records, spans, strict=True):
        if is_balance(record["item"]) or record["standard_unit"] == "percent":
            kept.append(record)
            continue
        end = month_end_near(record["period_end"] or last_day_of(record["period"]))
        assert end
        key, own = (record["firm"], record["item"]), MONTHS_IN[grain_of(record["period"])]
        year_end = context.options.year_end if record["period_end"] else None
        so_far = 12 if own == 12 else (end.month - (year_end or 12) - 1) % 12 + 1
        if months == YEAR_TO_DATE or (months is None and to_date):
            months = so_far
        elif months is None and to_date is None and own < 12 and record["item"] in _TELLING:
            unsaid[key].append(_Flow(record, end, own))
        flows[key].append(_Flow(record, end, months or own))
    for (_, item), parts in unsaid.items():
        if _look_like_running_totals(parts):
            problem = (
                f"{item} climbs through the year, as year-to-date figures do. Pass --year-to-date "
                "to have each period worked out, or --no-year-to-date if each is its own."
            )
            raise InputError(name, parts[0].record["line"], problem, Ask("year_to_date", True))
    return kept + [record for parts in flows.values() for record in _separated(parts, context)]


def _look_like_running_totals(flows: list[_Flow]) -> bool:
    """For a year that ends in any month."""
    step = min(flow.months for flow in flows)
    amounts = {flow.last_month: flow.amount for flow in flows if flow.months == step}
    for year_end in {month % 12 for month in amounts} | {0}:
        pairs = [
            (amounts[earlier], amounts[later], (earlier - year_end - 1) % 12 + 1, later - earlier)
            for earlier, later in pairwise(sorted(amounts))
        ]
        within = [(a, b, gone, more) for a, b, gone, more in pairs if gone + more <= 12]
        resets = [
            b < a for a, b, gone, more in pairs if gone + more > 12 and (gone + more) % 12 < gone
        ]
        climbs = all(a > 0 and b / a - 1 > _CLIMB * more / gone for a, b, gone, more in within)
        on_average = (
            within and sum(b / a - 1 - _CLIMB * more / gone for a, b, gone, more in within if a) > 0
        )
        rises = all(b > 1.1 * a for a, b, _, _ in within)
        is_enough = year_end == 0 or len(within) > 2
        if (
            within
            and all(resets)
            and is_enough
            and (climbs or (rises and on_average and len(within) > 2))
        ):
            return True
    return False


def _separated(flows: list[_Flow], context: ReadContext) -> list[Record]:
    """Of flows with one start, each less the one before is a period of its own."""
    by_start: dict[int, dict[int, _Flow]] = defaultdict(dict)
    for flow in flows:
        by_start[flow.last_month - flow.months].setdefault(flow.months, flow)
    quarters = {flow.last_month for flow in flows if flow.months == 3}
    records = [_over(flow, flow.months) for flow in flows if flow.months in (3, 12)]
    for start, by_length in by_start.items():
        for months, flow in by_length.items():
            before = by_length.get(months - 3)
            if before and flow.last_month not in quarters:
                difference = (flow.amount - before.amount) / flow.record["unit_factor"]
                if difference >= 0 or ITEMS[flow.record["item"]].allowed == "any":
                    records.append(_over(flow, 3) | {"value": float(f"{difference:.13g}")})
                    quarters.add(flow.last_month)
                    context.note("Figures from the year's start are turned into quarters.")
                    continue
                context.leave_out("as its running total falls", [_named(flow)])
            elif (months, flow.end.month) == (9, 9) and flow.last_month not in quarters:
                period = f"{flow.end.year}{NINE_MONTHS}"
                records.append(flow.record | {"period": period, "period_end": None})
                context.note(
                    f"The total for {period} gives a quarter once the half-year's is there."
                )
            elif months not in _GRAINS and flow.last_month not in quarters:
                context.leave_out("as the total for three months less is missing", [_named(flow)])
        halves = [flow for flow in flows if (flow.months, flow.last_month) == (6, start + 6)]
        if not {start + 3, start + 6} <= quarters:
            records += [_over(flow, 6) for flow in halves]
    return records


def _over(flow: _Flow, months: int) -> Record:
    if MONTHS_IN[grain_of(flow.record["period"])] == months:
        return flow.record
    return flow.record | {"period": period_of(flow.end, _GRAINS[months])}


def _named(flow: _Flow) -> str:
    return f"{flow.record['item']} for the {flow.months} months to {flow.end:%Y-%m}"
