"""Giving each figure its period, where a date alone does not say how long that is."""

import re
from collections import defaultdict
from collections.abc import Collection
from datetime import date
from statistics import fmean

from etl.context import ReadContext
from etl.parsing.periods import (
    infer_date_order,
    infer_grain,
    month_end_near,
    parse_moment,
    period_of,
)
from etl.parsing.table import Table
from etl.tidy.batch import Record
from etl.tidy.figure import Figure

_AVERAGED = ("_price", "exchange_rate", "interest_rate")


def periods_of(
    table: Table, figures: list[Figure], context: ReadContext, *, are_accounts: bool
) -> list[tuple[str, date | None]]:
    """Each period, with its date if it had one. Dates take their grain from their neighbours.

    In accounts a date is the period's end, and is given back only if it can be one.
    """
    _refuse_split_years(table, figures)
    order = context.options.date_order or infer_date_order(figure.period for figure in figures)
    periods: list[tuple[str, date | None]] = [("", None)] * len(figures)
    dated: dict[tuple[str, str], dict[int, date]] = defaultdict(dict)
    for position, figure in enumerate(figures):
        with table.at(figure.line):
            moment = parse_moment(figure.period, order)
        if isinstance(moment, date):
            dated[figure.owner, "" if are_accounts else figure.quantity][position] = moment
        else:
            periods[position] = moment, None
    for dates in dated.values():
        first = figures[min(dates)]
        ends = _period_ends(dates.values()) if are_accounts else {}
        settled = {position: ends.get(day, day) for position, day in dates.items()}
        if not (grain := context.options.grain or first.grain):
            with table.at(first.line):
                grain = infer_grain(settled.values())
            name = "half-year" if grain == "half" else grain
            context.note(f"Dates read as {name}s. If that is wrong, pass --grain.")
        for position, day in dates.items():
            is_kept = day in ends or not are_accounts
            periods[position] = period_of(settled[position], grain), day if is_kept else None
    return periods


def _period_ends(dates: Collection[date]) -> dict[date, date]:
    """The month end that each stands for. Dates that are all a month's first are starts."""
    if all(day.day == 1 for day in dates):
        return {}
    return {day: end for day in dates if (end := month_end_near(day))}


def _refuse_split_years(table: Table, figures: list[Figure]) -> None:
    """2009-10, 2010-11 and 2011-12 are fiscal years, though each alone could be a month."""
    spans = [
        re.fullmatch(r"\d\d(\d\d)[-/](\d\d)", text) for text in {each.period for each in figures}
    ]
    if len(spans) > 1 and all(span and int(span[1]) + 1 == int(span[2]) for span in spans):
        problem = f"{figures[0].period!r} spans two years. Write the one that holds most of it."
        raise table.refusal(figures[0].line, problem)


def averaged_days(
    records: list[Record], days: list[date | None], context: ReadContext
) -> list[Record]:
    """Daily or weekly prices and rates, as one mean for each period."""
    groups: dict[object, list[tuple[Record, date | None]]] = defaultdict(list)
    for position, (record, day) in enumerate(zip(records, days, strict=True)):
        same = tuple(value for name, value in record.items() if name not in ("line", "value"))
        groups[same if day and record["series"].endswith(_AVERAGED) else position].append(
            (record, day)
        )
    averaged = []
    for group in groups.values():
        values = {day: record["value"] for record, day in group}
        if len(values) > 1 and all(values[day] == record["value"] for record, day in group):
            context.note("Values for several days of one period are averaged.")
            averaged.append(group[0][0] | {"value": fmean(values.values())})
        else:
            averaged += [record for record, _ in group]
    return averaged
