"""The words around a firm's figures may say how long its flows run, and when its years end."""

import re
from dataclasses import dataclass, replace

from etl import words as known
from etl.context import ReadContext
from etl.errors import Ask, CellError, InputError
from etl.options import Grain
from etl.parsing.period_headings import YEAR_TO_DATE, read_period_heading, spans_in
from etl.parsing.periods import MONTHS_IN, grain_of, parse_moment
from etl.parsing.table import Table
from etl.readers.layouts.accounts.arithmetic import CHINESE
from etl.readers.layouts.entries import Entry
from etl.readers.layouts.vocabulary import is_one_of
from etl.tidy.captions import titles_of
from etl.tidy.figure import Figure
from etl.tidy.vocabulary import is_balance

_DAY = r"([a-z]{3,9}\.? \d\d?|\d\d?(?:st|th)? [a-z]{3,9}|[a-z]{3,9})\b"
_STOCK_CODE = re.compile(r"(?i)s[hz][.:]?\d{6}|\d{6}\.s[hzs]|[036]\d{5}")
_ONLY_AN_END, _SEVERAL = 1, -1
"""These numbers of months stand for a period given by its last day, and for several lengths."""


@dataclass(frozen=True)
class _Titles:
    """This is what a table's titles, and its figures taken together, say of their periods."""

    texts: list[str]
    spans: set[int]
    last_day: str
    """A period that is headed only by its year ends on this day, or in this month."""
    has_one_end: bool
    is_chinese: bool


def with_spans(
    table: Table, figures: list[Figure], entries: list[Entry], context: ReadContext
) -> list[Figure]:
    own = {text for entry in entries for text in entry.figure.captions}
    texts = [text for text in titles_of(table, context, above_only=True) if text not in own]
    spans = spans_in(" ".join(texts))
    titles = _Titles(
        texts,
        spans,
        _last_day(titles_of(table, context), has_one_span=len(spans) == 1),
        has_one_end=len({re.sub(r"\d{4}", "", figure.period) for figure in figures}) == 1,
        is_chinese=_is_chinese(figures, entries, context),
    )
    figures = _with_grains(table, figures, titles, context)
    return [_spanned(_dated(figure, titles), titles, table) for figure in figures]


def _last_day(titles: list[str], *, has_one_span: bool) -> str:
    ends = known.any_of("statements.year_ends")
    if has_one_span:
        ends += "|" + known.any_of("statements.period_ends")
    found = re.search(rf"\b(?:{ends}):? (?P<day>{_DAY})", " ".join(titles).lower())
    return found["day"] if found else ""


def _is_chinese(figures: list[Figure], entries: list[Entry], context: ReadContext) -> bool:
    """Say whether flows count from the year's start, as China's do unless the user says not."""
    if context.options.year_to_date is not None or context.options.grain:
        return False
    has_codes = all(_STOCK_CODE.fullmatch(figure.owner) for figure in figures)
    return has_codes or any(CHINESE.search(entry.figure.quantity) for entry in entries)


def _with_grains(
    table: Table, figures: list[Figure], titles: _Titles, context: ReadContext
) -> list[Figure]:
    if titles.is_chinese and titles.has_one_end and not (titles.spans or context.options.year_end):
        # China's years are the calendar's, so Junes that are a year apart end halves.
        return [replace(figure, grain=_grain_to_date(figure)) for figure in figures]
    is_yearly = len(set(map(year_of, figures))) == len({figure.period for figure in figures})
    if is_yearly and is_one_of("years", table.header.cell(0)):
        return [replace(figure, grain="year") for figure in figures]
    return figures


def _grain_to_date(figure: Figure) -> Grain | None:
    month = re.search(r"\d{4}\D?(03|06|09|[369](?=\D))", figure.period)
    return ("half" if int(month[1]) == 6 else "quarter") if month else None


def year_of(figure: Figure) -> str:
    """Give the last two digits of a period's year, however the period is spelled."""
    found = re.search(r"(?:19|20)(\d\d)|(\d\d)\D*$", figure.period)
    return found[1] or found[2] if found else figure.period


def _dated(figure: Figure, titles: _Titles) -> Figure:
    """Head a year by its last day, if a title gives that."""
    year = re.fullmatch(r"(?i)(?:fy ?)?(\d{4})|fy ?'?(\d\d)", figure.period)
    if not (year and titles.last_day):
        return figure
    dated = read_period_heading(f"{titles.last_day} {year[1] or '20' + year[2]}")
    return (
        replace(figure, period=dated.text, grain=None if titles.spans else "year")
        if dated
        else figure
    )


def _spanned(figure: Figure, titles: _Titles, table: Table) -> Figure:
    if is_balance(figure.quantity) or not read_period_heading(figure.period):
        return figure
    length = _months_named(figure.period)
    months = figure.months if figure.months is not None else _implied_months(length, titles)
    is_part_of_named_year = months in (3, 6, 9) and length == 12
    is_longer_than_quarter = figure.months is None and months in (6, 9) and length == 3
    if months == _SEVERAL or is_part_of_named_year or is_longer_than_quarter:
        raise _which_part(table, titles)
    return replace(figure, months=months)


def _which_part(table: Table, titles: _Titles) -> InputError:
    problem = (
        "These figures are for part of a year, and their headings do not say which. Head "
        "each as in 2024Q2, 2024H1 or 9M2024."
    )
    waivers = tuple(f"{text}=ignore" for text in titles.texts if spans_in(text))
    asks = [Ask("rows", waivers, hint="the title does not apply")] if waivers else []
    return table.refusal(table.header, problem, *asks)


def _implied_months(length: int, titles: _Titles) -> int | None:
    if titles.spans - {12}:
        return min(titles.spans) if len(titles.spans) == 1 else _SEVERAL
    if length == _ONLY_AN_END and titles.spans and titles.has_one_end:
        return 12
    return YEAR_TO_DATE if length == _ONLY_AN_END and titles.is_chinese else None


def _months_named(period: str) -> int:
    try:
        moment = parse_moment(period)
    except CellError:
        return _ONLY_AN_END
    return MONTHS_IN[grain_of(moment)] if isinstance(moment, str) else _ONLY_AN_END
