"""Periods as people write them, turned into `2012`, `2012H1`, `2012Q3` or `2012-07`."""

import calendar
import math
import re
import unicodedata
from collections.abc import Collection, Iterable
from contextlib import suppress
from datetime import date, timedelta
from functools import cache, lru_cache

from etl.errors import Ask, CellError, CellReadingsError
from etl.options import DateOrder, Grain
from etl.words import any_of, groups, listed, rewrites

MONTHS_IN: dict[Grain, int] = {"year": 12, "half": 6, "quarter": 3, "month": 1}
NINE_MONTHS = "Q1-Q3"
"""After a year, this mark names a firm's running total from January to September."""
_GRAIN_OF_MARK: dict[str, Grain] = {"": "year", "H": "half", "Q": "quarter", "-": "month"}
_FIRST_YEAR, _LAST_YEAR = 1700, 2200
_USUAL_LATEST = 2068  # As in POSIX: 68 is 2068 and 69 is 1969.
_EXCEL_EPOCH = date(1899, 12, 30)
_MONTHS = {name: int(month) for month, names in groups("periods.months").items() for name in names}
_TIME = r"(?:,?[t ]\d\d?:\d\d(?::\d\d(?:\.\d+)?)? ?(?:[ap]m)? ?(?:z|utc|[-+]\d\d:?\d\d)?)?"
_PIECES = {
    "fiscal": f"{any_of('periods.before_a_year')}? ?",
    "year": r"(?P<year>\d{4})",
    "yy": r"(?:fy ?)?'?(?P<year>\d{4}|\d\d)",
    "half": r"(?P<half>[12])",
    "quarter": r"(?P<quarter>[1-4])",
    "month": r"(?P<month>\d\d?)",
    "name": rf"(?P<name>{'|'.join(map(re.escape, _MONTHS))})\.?",
    "day": r"(?P<day>\d\d?)",
    "ordinal": f"{any_of('periods.ordinal')}?",
    "gap": r"[-/._ ]?",
    "time": _TIME,
}
_RESPELLINGS = [(re.compile(old), new) for old, new in rewrites("periods.respellings")]
_NUMERIC_DATE = re.compile(rf"(\d\d?)([-/.])(\d\d?)\2(\d{{4}}|\d\d){_TIME}", re.ASCII)
_EXCEL_SERIAL = re.compile(r"([1-7]\d{4})(?:[.,]0+)?", re.ASCII)
_TWO_YEARS = re.compile(
    r"(?P<before>.*fy ?|(?=\d{4}))(?P<first>\d{4}|\d\d)[-/](?P<last>\d{4}|\d\d)", re.ASCII
)


@cache
def spellings(key: str) -> list[re.Pattern[str]]:
    """Compile a list of words for periods, with pieces such as `<year>` filled in."""
    filled = (re.sub(r"(?<!P)<(\w+)>", lambda name: _PIECES[name[1]], each) for each in listed(key))
    return [re.compile(each, re.ASCII) for each in filled]


def spelled(key: str, text: str) -> dict[str, str] | None:
    """Give the pieces of `text` by the first of a list's spellings that fits it."""
    matches = (each.fullmatch(text) for each in spellings(key))
    return next((match.groupdict() for match in matches if match), None)


@lru_cache(maxsize=1 << 16)
def parse_moment(
    text: str, order: DateOrder | None = None, latest: int = _USUAL_LATEST
) -> str | date:
    """Read a period in its standard spelling, or a date, whose grain one cell cannot tell.

    A year of two digits is no later than `latest`. `2023-24` is named for the year that it ends in.
    """
    plain = _plain(text)
    ending = by_last_year(text)
    try:
        if numeric := _NUMERIC_DATE.fullmatch(plain):
            return _numeric_date(numeric, order, latest)
        if serial := _EXCEL_SERIAL.fullmatch(plain):
            return _EXCEL_EPOCH + timedelta(days=int(serial[1]))
        if ending and not re.fullmatch(r"\d{4}[-/](0[1-9]|1[012])", plain):
            plain = ending
        if parts := spelled("periods.spellings", plain):
            return _from_parts(parts, latest)
    except CellError:
        raise
    except ValueError:
        pass
    raise CellError(
        f"{text!r} is not a period. Write a year, quarter or month: 2012, 2012Q3, 2012-07."
    )


def _plain(text: str) -> str:
    plain = unicodedata.normalize("NFKC", text).lower().replace("’", "'").replace("–", "-")
    for old, new in _RESPELLINGS:
        plain = old.sub(new, plain)
    return plain


def by_last_year(text: str) -> str | None:
    """Respell a period of two years in a row, such as `FY2023-24`, with the last year alone."""
    found = _TWO_YEARS.fullmatch(_plain(text))
    if not found:
        return None
    following = f"{int(found['first']) + 1:02d}"
    is_next = following.endswith(found["last"])
    return (
        found["before"] + (following if len(following) == 4 else found["last"]) if is_next else None
    )


def infer_latest_year(cells: Iterable[str], order: DateOrder | None, this_year: int) -> int:
    """Choose the hundred years in which years of two digits lie closest together and to today."""
    short = [cell for cell in set(cells) if not re.search(r"\d{4}", cell) and is_moment(cell)]
    digits = set()
    for cell in short:
        with suppress(CellError):  # It is reported later, with its line.
            digits.add(int(str(parse_moment(cell, order))[2:4]))

    def strain(latest: int) -> int:
        years = [latest - (latest - each) % 100 for each in digits]
        past, future = max(this_year - min(years), 0), max(max(years) - this_year, 0)
        # Tables reach far back more often than far ahead.
        return 2 * (max(years) - min(years)) + past + 3 * future

    return min(range(this_year, this_year + 100), key=strain) if digits else _USUAL_LATEST


def is_moment(text: str) -> bool:
    for order in ("dmy", "mdy"):
        try:
            return bool(parse_moment(text, order))
        except CellError:
            continue
    return False


def infer_date_order(cells: Iterable[str]) -> DateOrder | None:
    """Tell whether day or month comes first in `01/02/2024`, if the cells settle it."""
    dates = list(filter(None, map(_NUMERIC_DATE.fullmatch, map(str.lower, set(cells)))))
    if not dates:
        return None
    days, marks, months, years = zip(*(match.groups() for match in dates), strict=True)
    firsts, seconds = set(map(int, days)), set(map(int, months))
    if max(firsts) > 12 or set(marks) == {"."}:
        return "dmy"
    if max(seconds) > 12:
        return "mdy"
    # The first of several months, over several years: the other reading is early January only.
    if len(set(years)) > 1 and len(firsts | seconds) > 3:
        return "dmy" if firsts == {1} else "mdy" if seconds == {1} else None
    return None


def infer_grain(dates: Collection[date]) -> Grain:
    """Find the grain that one series' dates stand for, from how far apart they are."""
    distinct = set(dates)
    if len(distinct) == 1 and _is_quarter_edge(only := min(distinct)):
        problem = f"The date {only} alone could stand for a month, a quarter or a year."
        raise CellReadingsError(problem, *grain_asks(*MONTHS_IN))
    counts = [12 * day.year + day.month for day in distinct]
    step = math.gcd(*(count - counts[0] for count in counts))
    return next(
        (grain for grain, months in MONTHS_IN.items() if step and step % months == 0), "month"
    )


def grain_asks(*grains: Grain) -> list[Ask]:
    """Offer each grain as what the dates stand for."""
    return [
        Ask("grain", each, hint=f"each date stands for a {grain_name(each)}") for each in grains
    ]


def grain_name(grain: Grain) -> str:
    return "half-year" if grain == "half" else grain


def period_of(day: date, grain: Grain) -> str:
    if grain == "year":
        return str(day.year)
    if grain == "half":
        return f"{day.year}H{(day.month + 5) // 6}"
    if grain == "quarter":
        return f"{day.year}Q{(day.month + 2) // 3}"
    return f"{day.year}-{day.month:02d}"


def start_of(period: str) -> date:
    number = int(period[5:].partition("-")[0] or 1)
    return date(int(period[:4]), 1 + (number - 1) * MONTHS_IN[grain_of(period)], 1)


def last_day_of(period: str) -> date:
    if period.endswith(NINE_MONTHS):
        return date(int(period[:4]), 9, 30)
    start = start_of(period)
    month = start.month + MONTHS_IN[grain_of(period)] - 1
    return date(start.year, month, calendar.monthrange(start.year, month)[1])


def grain_of(period: str) -> Grain:
    return _GRAIN_OF_MARK[period[4:5]]


def month_end_near(day: date) -> date | None:
    """Find the month end within a week of `day`, as a period of 13, 52 or 53 weeks has."""
    first_after = (day + timedelta(days=8)).replace(day=1)
    end = first_after - timedelta(days=1)
    return end if abs((day - end).days) <= 7 else None


def part_of_year(text: str) -> str | None:
    """Turn a heading such as `Jan` or `Q2` into what to write after its year."""
    plain = _plain(text).rstrip(".")
    parts = {"name": plain} if plain in _MONTHS else spelled("periods.parts", plain)
    return str(_from_parts(parts | {"year": "2000"}, _USUAL_LATEST))[4:] if parts else None


def parse_month(text: str) -> int:
    """Read `3`, `March` or `2024-03-31` as 3."""
    if month := _MONTHS.get(text.lower().rstrip(".")):
        return month
    if number := re.fullmatch(r"0?([1-9]|1[012])(?:[.,]0)?", text):
        return int(number[1])
    if is_moment(text) and isinstance(day := parse_moment(text), date):
        return (month_end_near(day) or day).month
    raise CellError(f"{text!r} is not a month. Write its name, or its number from 1 to 12.")


def _is_quarter_edge(day: date) -> bool:
    last_day = calendar.monthrange(day.year, day.month)[1]
    return (day.month % 3, day.day) in ((1, 1), (0, last_day))


def _full_year(digits: str, latest: int) -> int:
    year = int(digits)
    if len(digits) == 2:
        year = latest - (latest - year) % 100
    if not _FIRST_YEAR <= year <= _LAST_YEAR:
        raise ValueError(digits)
    return year


def _from_parts(parts: dict[str, str], latest: int) -> str | date:
    year = _full_year(parts["year"], latest)
    if "quarter" in parts:
        return f"{year}Q{parts['quarter']}"
    if "half" in parts:
        return f"{year}H{parts['half']}"
    if "month" not in parts and "name" not in parts:
        return str(year)
    month = _MONTHS[parts["name"]] if "name" in parts else int(parts["month"])
    day = date(year, month, int(parts.get("day", 1)))
    return day if "day" in parts else period_of(day, "month")


def _numeric_date(match: re.Match[str], order: DateOrder | None, latest: int) -> date:
    first, second, year = int(match[1]), int(match[3]), _full_year(match[4], latest)
    if order is None and first != second and max(first, second) <= 12:
        raise CellReadingsError(
            f"{match[0]!r} could have the day or the month first, and nothing else in the file "
            "settles it.",
            Ask("date_order", "dmy", hint="the day comes first"),
            Ask("date_order", "mdy", hint="the month comes first"),
        )
    day_first = order == "dmy" if order else first > 12
    return date(year, second, first) if day_first else date(year, first, second)
