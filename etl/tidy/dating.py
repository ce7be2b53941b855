"""Giving each figure its period, where a date alone does not say how long that is."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from statistics import fmean, multimode

from etl.context import ReadContext
from etl.errors import CellError, CellReadingsError
from etl.files.sheet import Line
from etl.options import Grain
from etl.parsing.cells import slug
from etl.parsing.periods import (
    by_last_year,
    grain_asks,
    grain_name,
    grain_of,
    infer_date_order,
    infer_grain,
    infer_latest_year,
    last_day_of,
    month_end_near,
    parse_moment,
    period_of,
    start_of,
)
from etl.parsing.table import Table
from etl.tidy.batch import Record
from etl.tidy.figure import Figure
from etl.tidy.vocabulary import is_balance

_GRAIN_OF_MONTHS: dict[int, Grain] = {3: "quarter", 6: "half", 9: "quarter", 12: "year"}
_AVERAGED = ("_price", "exchange_rate", "interest_rate")
_OF_ONE_DAY = ("line", "value", "source_id")


@dataclass(frozen=True, slots=True)
class Dated:
    period: str
    day: date | None = None
    """The day is the date that was given. In accounts, it is kept only if it ends the period."""
    is_trailing: bool = False
    """The date is out of step with the years beside it, so it ends no year of theirs."""


def periods_of(
    table: Table, figures: list[Figure], context: ReadContext, *, are_accounts: bool
) -> list[Dated]:
    """Dates take their grain from their headings, else from their neighbours."""
    periods: dict[int, Dated] = {}
    series: dict[tuple[str, str], dict[int, date]] = defaultdict(dict)
    for position, moment in enumerate(_moments(table, figures, context, are_accounts)):
        figure = figures[position]
        if are_accounts and isinstance(moment, str) and grain_of(moment) == "month":
            moment = last_day_of(moment)  # `Mar-23` is the period that ends then.
        if isinstance(moment, date):
            series[figure.owner, "" if are_accounts else figure.quantity][position] = moment
        else:
            periods[position] = Dated(moment)
    for dates in series.values():
        own = [figures[position] for position in dates]
        with table.at(own[0].line):
            dated = _dated(own, list(dates.values()), context, are_accounts)
        periods.update(zip(dates, dated, strict=True))
    return [periods[position] for position in range(len(figures))]


def _moments(
    table: Table, figures: list[Figure], context: ReadContext, are_accounts: bool
) -> list[str | date]:
    lines: dict[str, Line] = {}
    for figure in figures:
        lines.setdefault(figure.period, figure.line)
    order = context.options.date_order or infer_date_order(lines)
    latest = infer_latest_year(lines, order, context.today.year)
    # 2009-10, 2010-11 and 2011-12 are fiscal years, though each alone could be a month.
    are_split = len(lines) > 1 and all(map(by_last_year, lines))
    moments = {}
    for text, line in lines.items():
        with table.at(line):
            ending = by_last_year(text)
            moments[text] = parse_moment(ending if ending and are_split else text, order, latest)
            if ending and not are_accounts and moments[text] == parse_moment(ending, order, latest):
                raise CellError(f"{text!r} spans two years. Write the one that holds most of it.")
    return [moments[figure.period] for figure in figures]


def _dated(
    figures: list[Figure], days: list[date], context: ReadContext, are_accounts: bool
) -> list[Dated]:
    """Date the figures of one series, or of one firm."""
    ends = _period_ends(days) if are_accounts else {}
    settled = [ends.get(day, day) for day in days]
    stated = context.options.grain or figures[0].grain
    grains = [_GRAIN_OF_MONTHS.get(figure.months or 0, stated) for figure in figures]
    odd = _odd_date(_may_be_years(figures, settled, grains), are_accounts, stated)
    usual = _inferred_grain(settled, odd, context, are_accounts) if None in grains else "year"
    dated = []
    for day, end, own in zip(days, settled, grains, strict=True):
        grain, is_kept = own or usual, day in ends or not are_accounts
        is_trailing = (grain, end) == ("year", odd)
        dated.append(Dated(period_of(end, grain), day if is_kept else None, is_trailing))
    return dated


def _may_be_years(figures: list[Figure], days: list[date], grains: list[Grain | None]) -> set[date]:
    return {
        day
        for figure, day, grain in zip(figures, days, grains, strict=True)
        if grain in (None, "year") and not is_balance(slug(figure.quantity))
    }


def _odd_date(days: set[date], are_accounts: bool, grain: Grain | None) -> date | None:
    """Find the one date that is out of step, where all others are whole years apart."""
    usual = multimode(day.month for day in sorted(days))
    odd = [day for day in days if day.month != usual[0]]
    if len(odd) != 1 or len({(day.year, day.month) for day in days}) < len(days):
        return None
    # Accounts put their trailing twelve months last, so there fewer years are enough to tell.
    is_likely = are_accounts and odd[0] == max(days)
    fewest = (1 if grain == "year" else 2) if is_likely else 3
    return odd[0] if len(days) > fewest else None


def _inferred_grain(
    days: list[date], odd: date | None, context: ReadContext, are_accounts: bool
) -> Grain:
    grain = infer_grain(days)
    if odd:
        problem = f"The dates are whole years apart but for {odd}, which may end no year of theirs."
        raise CellReadingsError(problem, *grain_asks("year", grain))
    if are_accounts and grain == "month":
        problem = "These dates are not a year, a half or a quarter apart."
        raise CellError(problem, *grain_asks("year", "half", "quarter"))
    context.note(f"Dates read as {grain_name(grain)}s. If that is wrong, pass --grain.")
    return grain


def last_day_of_history(table: Table, until: str | None) -> date:
    """Give the last day of the period that `--until` names."""
    try:
        moment = parse_moment(until) if until else date.max
    except CellError:
        problem = f"--until is {until!r}. Give a year, quarter or month: 2024, 2024Q3, 2024-07."
        raise table.refusal(None, problem) from None
    return moment if isinstance(moment, date) else last_day_of(moment)


def is_history(dated: Dated, figure: Figure, context: ReadContext, *, are_accounts: bool) -> bool:
    """A period must have begun, unless it starts a tax. Accounts with a date must have ended."""
    if not are_accounts:
        is_tax = slug(figure.quantity or context.options.series or "") == "export_tax"
        return is_tax or start_of(dated.period) <= context.today
    if dated.day:
        return dated.day <= context.today
    return start_of(dated.period) <= context.today or _is_next_fiscal_year(dated, figure, context)


def _is_next_fiscal_year(dated: Dated, figure: Figure, context: ReadContext) -> bool:
    """A fiscal year is named for the year in which it ends, so it may have begun in this one."""
    firm = context.firm(figure.owner or context.options.firm or "")
    is_fiscal = context.options.year_end not in (None, 12) or firm in context.fiscal_firms
    is_fiscal |= "fy" in figure.period.lower() and grain_of(dated.period) != "year"
    return is_fiscal and last_day_of(dated.period).year == context.today.year + 1


def _period_ends(dates: Collection[date]) -> dict[date, date]:
    """Find the month end that each date stands for. A month's first days are all starts."""
    if all(day.day == 1 for day in dates):
        return {}
    return {day: end for day in dates if (end := month_end_near(day))}


def averaged_days(
    records: list[Record], days: list[date | None], context: ReadContext
) -> list[Record]:
    """Turn daily or weekly prices and rates into one mean for each period."""
    groups: dict[object, list[tuple[Record, date | None]]] = defaultdict(list)
    for position, (record, day) in enumerate(zip(records, days, strict=True)):
        same = tuple(value for name, value in record.items() if name not in _OF_ONE_DAY)
        is_averaged = day and record["series"].endswith(_AVERAGED)
        groups[same if is_averaged else position].append((record, day))
    return [record for group in groups.values() for record in _mean(group, context)]


def _mean(group: list[tuple[Record, date | None]], context: ReadContext) -> list[Record]:
    """A mean names all its sources. Two values for one day are left as they are, to be refused."""
    values = {day: record["value"] for record, day in group}
    if len(values) == 1 or any(values[day] != record["value"] for record, day in group):
        return [record for record, _ in group]
    context.note("Values for several days of one period are averaged.")
    sources = "+".join(sorted({record["source_id"] for record, _ in group}))
    return [group[0][0] | {"value": fmean(values.values()), "source_id": sources}]
