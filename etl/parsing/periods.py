"""Periods as people write them, turned into `2012`, `2012H1`, `2012Q3` or `2012-07`."""

import calendar
import re
import unicodedata
from collections.abc import Collection, Iterable
from datetime import date, timedelta
from functools import lru_cache

from etl.errors import Ask, CellError
from etl.options import DateOrder, Grain

MONTHS_IN: dict[Grain, int] = {"year": 12, "half": 6, "quarter": 3, "month": 1}
NINE_MONTHS = "Q1-Q3"
"""After a year, it names a firm's running total from January to September."""
_GRAIN_OF_MARK: dict[str, Grain] = {"": "year", "H": "half", "Q": "quarter", "-": "month"}
_FIRST_YEAR, _LAST_YEAR = 1700, 2200
_CENTURY_PIVOT = 69  # As in POSIX: 68 is 2068 and 69 is 1969.
_EXCEL_EPOCH = date(1899, 12, 30)
# Written out, since the names in `calendar` follow the machine's locale.
_MONTH_NAMES = (
    "january february march april may june july august september october november december"
)
_MONTHS = {
    spelling: number
    for number, name in enumerate(_MONTH_NAMES.split(), start=1)
    for spelling in (name, name[:3], name[:4])
}

_CHINESE_DIGITS = str.maketrans("一二三四", "1234")
_YEAR = r"(?:fy|cy|fiscal|fiscal year)? ?(?P<year>\d{4})"
_SHORT_YEAR = r"(?:fy ?)?'?(?P<year>\d{4}|\d\d)"
_GAP = r"[-/._ ]?"
_NAME = r"(?P<name>[a-z]{3,9})\.?"
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th|\.)?"
_TIME = r"(?:,?[t ]\d\d?:\d\d(?::\d\d(?:\.\d+)?)? ?(?:[ap]m)? ?(?:z|utc|[-+]\d\d:?\d\d)?)?"
_SPELLINGS = [
    re.compile(pattern, re.ASCII)
    for pattern in (
        rf"{_YEAR}(?:[.,]0+)?",
        r"fy ?'?(?P<year>\d\d)",
        rf"{_SHORT_YEAR}{_GAP}q(?P<quarter>[1-4])",
        rf"q(?P<quarter>[1-4]){_GAP}{_SHORT_YEAR}",
        rf"(?P<quarter>[1-4])q{_GAP}{_SHORT_YEAR}",
        rf"{_SHORT_YEAR}{_GAP}[hs](?P<half>[12])",
        rf"[hs](?P<half>[12]){_GAP}{_SHORT_YEAR}",
        rf"(?P<half>[12])h{_GAP}{_SHORT_YEAR}",
        rf"{_YEAR}(?:[-/_ ]|{_GAP}m)(?P<month>\d\d?)",
        r"(?P<year>\d{4})\.?(?P<month>\d\d)",
        r"(?P<month>\d\d?)[-/.](?P<year>\d{4})",
        rf"{_NAME},?{_GAP}{_SHORT_YEAR}",
        rf"{_YEAR}{_GAP}{_NAME}",
        rf"(?P<year>\d{{4}})[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?){_TIME}",
        r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)",
        rf"{_DAY}{_GAP}{_NAME},?{_GAP}{_SHORT_YEAR}{_TIME}",
        r"(?P<year>\d{4}) ?年度?",
        r"(?P<year>\d{4})年(?P<month>\d\d?)月份?",
        r"(?P<year>\d{4})年(?P<month>\d\d?)月(?P<day>\d\d?)日",
        r"(?P<year>\d{4})年 ?(?:q|第)?(?P<quarter>[1-4])(?:季度?)?",
        r"(?P<year>\d{4})年 ?h(?P<half>[12])",
        rf"{_NAME} {_DAY},? (?P<year>\d{{4}}){_TIME}",
    )
]
_NUMERIC_DATE = re.compile(rf"(\d\d?)([-/.])(\d\d?)\2(\d{{4}}|\d\d){_TIME}", re.ASCII)
_EXCEL_SERIAL = re.compile(r"([1-7]\d{4})(?:[.,]0+)?", re.ASCII)


@lru_cache(maxsize=1 << 16)
def parse_moment(text: str, order: DateOrder | None = None) -> str | date:
    """A period in its standard spelling, or a date, whose grain one cell cannot tell."""
    plain = unicodedata.normalize("NFKC", text).lower().replace("’", "'").replace("–", "-")
    if not plain.isascii():
        plain = plain.replace("上半年", "h1").replace("下半年", "h2").translate(_CHINESE_DIGITS)
    try:
        if numeric := _NUMERIC_DATE.fullmatch(plain):
            return _numeric_date(numeric, order)
        if serial := _EXCEL_SERIAL.fullmatch(plain):
            return _EXCEL_EPOCH + timedelta(days=int(serial[1]))
        for spelling in _SPELLINGS:
            if match := spelling.fullmatch(plain):
                return _from_parts(match.groupdict())
    except CellError:
        raise
    except (ValueError, KeyError):
        pass
    raise CellError(
        f"{text!r} is not a period. Write a year, quarter or month: 2012, 2012Q3, 2012-07."
    )


def is_moment(text: str) -> bool:
    for order in ("dmy", "mdy"):
        try:
            return bool(parse_moment(text, order))
        except CellError:
            continue
    return False


def infer_date_order(cells: Iterable[str]) -> DateOrder | None:
    """Whether day or month comes first in `01/02/2024`, if the cells settle it."""
    dates = [match for cell in set(cells) if (match := _NUMERIC_DATE.fullmatch(cell.lower()))]
    firsts, seconds = ({int(match[part]) for match in dates} for part in (1, 3))
    if not dates:
        return None
    if max(firsts) > 12 or all(match[2] == "." for match in dates):
        return "dmy"
    if max(seconds) > 12:
        return "mdy"
    # The first of several months, over several years: the other reading is early January only.
    if len({match[4] for match in dates}) > 1 and len(firsts | seconds) > 3:
        return "dmy" if firsts == {1} else "mdy" if seconds == {1} else None
    return None


def infer_grain(dates: Collection[date]) -> Grain:
    """The grain that one series' dates stand for, from how far apart they are."""
    distinct = set(dates)
    months = {day.month for day in distinct}
    if len(distinct) == 1 and _is_quarter_edge(only := min(distinct)):
        raise CellError(
            f"The date {only} alone could stand for a month, a quarter or a year. "
            "Write the period as 2012, 2012Q3 or 2012-07, or pass --grain.",
            Ask("grain", "year", "GRAIN", "year, half, quarter or month"),
        )
    if len(distinct) > 1 and len(months) == 1 and len({day.year for day in distinct}) > 1:
        return "year"
    if len(months) == 2 and len({month % 6 for month in months}) == 1:
        return "half"
    if len(months) > 1 and len({month % 3 for month in months}) == 1:
        return "quarter"
    return "month"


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
    """The month end within a week of `day`, as a period of 13, 52 or 53 weeks has."""
    first_after = (day + timedelta(days=8)).replace(day=1)
    end = first_after - timedelta(days=1)
    return end if abs((day - end).days) <= 7 else None


def part_of_year(text: str) -> str | None:
    """A heading such as `Jan`, `Q2` or `Annual`, as what to write after its year."""
    plain = unicodedata.normalize("NFKC", text).lower().rstrip(".")
    if month := _MONTHS.get(plain) or _month_number(plain):
        return f"-{month:02d}"
    if part := re.fullmatch(r"(q|qtr ?|quarter ?|h|half ?)([1-4])|([1-4])([qh])", plain):
        return f"{(part[1] or part[4])[0].upper()}{part[2] or part[3]}"
    if quarter := re.fullmatch(r"第?([1-4])季度", plain.translate(_CHINESE_DIGITS)):
        return f"Q{quarter[1]}"
    return None


def _month_number(text: str) -> int | None:
    found = re.fullmatch(r"m(0[1-9]|1[012])|([1-9]|1[012])月", text)
    return int(found[1] or found[2]) if found else None


def parse_month(text: str) -> int:
    """`3`, `March` or `2024-03-31`, as 3."""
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


def _full_year(digits: str) -> int:
    year = int(digits)
    if len(digits) == 2:
        year += 1900 if year >= _CENTURY_PIVOT else 2000
    if not _FIRST_YEAR <= year <= _LAST_YEAR:
        raise ValueError(digits)
    return year


def _from_parts(parts: dict[str, str]) -> str | date:
    year = _full_year(parts["year"])
    if "quarter" in parts:
        return f"{year}Q{parts['quarter']}"
    if "half" in parts:
        return f"{year}H{parts['half']}"
    if "month" not in parts and "name" not in parts:
        return str(year)
    month = _MONTHS[parts["name"]] if "name" in parts else int(parts["month"])
    day = date(year, month, int(parts.get("day", 1)))
    return day if "day" in parts else period_of(day, "month")


def _numeric_date(match: re.Match[str], order: DateOrder | None) -> date:
    first, second, year = int(match[1]), int(match[3]), _full_year(match[4])
    if order is None and first != second and max(first, second) <= 12:
        raise CellError(
            f"{match[0]!r} could have the day or the month first, and nothing else in the file "
            "settles it. Pass --date-order dmy or --date-order mdy.",
            Ask("date_order", "dmy", "ORDER", "dmy or mdy"),
        )
    day_first = order == "dmy" if order else first > 12
    return date(year, second, first) if day_first else date(year, first, second)
