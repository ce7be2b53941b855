"""Giving each figure its period, where a date alone does not say how long that is."""

import re
from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from statistics import fmean

from etl.context import ReadContext
from etl.errors import Ask
from etl.options import Grain
from etl.parsing.cells import slug
from etl.parsing.periods import (
    grain_of,
    infer_date_order,
    infer_grain,
    last_day_of,
    month_end_near,
    parse_moment,
    period_of,
    start_of,
)
from etl.parsing.table import Table
from etl.tidy.batch import Record
from etl.tidy.figure import Figure

_GRAIN_OF_MONTHS: dict[int, Grain] = {3: "quarter", 6: "half", 9: "quarter", 12: "year"}
_AVERAGED = ("_price", "exchange_rate", "interest_rate")


@dataclass(frozen=True, slots=True)
class Dated:
    period: str
    day: date | None = None
    """In accounts, the period's last day, if it was given."""


def periods_of(
    table: Table, figures: list[Figure], context: ReadContext, *, are_accounts: bool
) -> list[Dated]:
    """Dates take their grain from their headings, else from their neighbours."""
    _refuse_split_years(table, figures)
    order = context.options.date_order or infer_date_order(figure.period for figure in figures)
    periods = [Dated("")] * len(figures)
    dated: dict[tuple[str, str], dict[int, date]] = defaultdict(dict)
    for position, figure in enumerate(figures):
        with table.at(figure.line):
            moment = parse_moment(figure.period, order)
        if are_accounts and isinstance(moment, str) and grain_of(moment) == "month":
            moment = last_day_of(moment)  # `Mar-23` is the period that ends then.
        if isinstance(moment, date):
            dated[figure.owner, "" if are_accounts else figure.quantity][position] = moment
        else:
            periods[position] = Dated(moment)
    for dates in dated.values():
        ends = _period_ends(dates.values()) if are_accounts else {}
        settled = {position: ends.get(day, day) for position, day in dates.items()}
        usual = context.options.grain or figures[min(dates)].grain
        for position, day in dates.items():
            grain = _GRAIN_OF_MONTHS.get(figures[position].months or 0) or usual
            if not grain:
                with table.at(figures[position].line):
                    grain = usual = infer_grain(settled.values())
                name = "half-year" if grain == "half" else grain
                context.note(f"Dates read as {name}s. If that is wrong, pass --grain.")
            if are_accounts and grain == "month" and not context.options.grain:
                grain = _grain_of_odd_dates(table, figures[position])
            is_kept = day in ends or not are_accounts
            periods[position] = Dated(period_of(settled[position], grain), day if is_kept else None)
    return periods


def _grain_of_odd_dates(table: Table, figure: Figure) -> Grain:
    problem = (
        "These dates are not a year, a half or a quarter apart. If each ends one, pass --grain."
    )
    raise table.refusal(
        figure.line, problem, Ask("grain", "year", "GRAIN", "year, half or quarter")
    )


def is_history(dated: Dated, figure: Figure, context: ReadContext, *, are_accounts: bool) -> bool:
    """A period must have begun, unless it starts a tax. Accounts with a date must have ended."""
    today = context.today
    if slug(figure.quantity or context.options.series or "") == "export_tax":
        return True
    if dated.day and are_accounts:
        return dated.day <= today
    start = start_of(dated.period)
    if start <= today or not are_accounts:
        return start <= today
    # A fiscal year is named for the year in which it ends, so it may have begun in the one before.
    firm = context.firm(figure.owner or context.options.firm or "")
    is_fiscal = context.options.year_end not in (None, 12) or firm in context.fiscal_firms
    is_fiscal |= "fy" in figure.period.lower() and grain_of(dated.period) != "year"
    return is_fiscal and last_day_of(dated.period).year == today.year + 1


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
