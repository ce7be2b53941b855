"""A period with the words around it: `2024A`, `2025E`, `TTM`, `Nine months ended Sep. 30, 2024`."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from etl.parsing.periods import is_moment
from etl.parsing.units import parse_unit

YEAR_TO_DATE = 0
"""As a number of months: from the year's start, however long ago that is."""
ESTIMATE = (
    r"est\.?|estimated?s?|forecasts?|fcst|proj\.?|projected|projections?|budget|plan|guidance|"
    r"outlook|target|expected|consensus|预测|预计"
)
_IS_ESTIMATE = re.compile(rf"(?<=\d) ?\(?[efpb]\)?$|\(?(?<![a-z])({ESTIMATE})(?![a-z])\)?")
_IS_TRAILING = re.compile(r"\b(ttm|ltm|ntm|l12m|trailing|rolling|last (twelve|12) months)\b")
_HARMLESS = re.compile(
    r"(?<=\d) ?\(?a\)?$|\(?\b(actuals?|historical|(as )?restated|(as )?reported|(un)?audited|"
    r"revised)\b\)?"
    r"|\[yr\d{4}\]|\[\d\]|\(\d\)|\*+|^(for the|as (of|at)|at)\b"
)
_COUNTS = {"three": 3, "six": 6, "nine": 9, "twelve": 12, "quarter": 3, "half": 6, "year": 12}
_SPAN = re.compile(
    r"\b(?P<months>three|six|nine|twelve|[369]|12)[ -]months?(?: period)?(?: (?:ended|ending|to))?|"
    r"\b(?P<weeks>1[34]|2[67]|39|40|5[23])[ -]weeks? (?:ended|ending)|"
    r"\b(?P<name>half)[ -]years?(?: (?:ended|ending|to))?|"
    r"\b(?:fiscal |financial )?(?P<other>quarter|year)s? (?:ended|ending)|"
    r"\b(?P<to_date>ytd|year.to.date)\b"
)
_SHORT_SPANS = (
    re.compile(r"(?P<months>[369]|12)m[-' ]?(?:fy)?(?P<year>\d{4}|\d\d)"),
    re.compile(r"(?P<year>\d{4})[- ](?P<months>[369]|12)m"),
    re.compile(r"(?P<year>\d{4})年?1[-~至](?P<months>[369]|12)月"),
    re.compile(r"(?P<year>\d{4})年?(?P<report>一季报|中报|半年报|半年度|三季报|前三季度|年报)"),
    re.compile(r"(?P<year>\d{4}) ?(?P<report>q1-q3)"),
)
_REPORTS = {
    "一季报": 3,
    "中报": 6,
    "半年报": 6,
    "半年度": 6,
    "三季报": 9,
    "前三季度": 9,
    "q1-q3": 9,
    "年报": 12,
}
_CURRENCY = re.compile(r"(.*\d)\s+(\D+)")


@dataclass(frozen=True, slots=True)
class PeriodHeading:
    text: str
    """The period or the date alone."""
    months: int | None = None
    """How many months a flow under it covers, if that is said."""
    unit: str = ""
    why_not: str = ""
    """Why its figures are no history."""


@lru_cache(maxsize=1 << 16)
def read_period_heading(text: str) -> PeriodHeading | None:
    if is_moment(text):
        return PeriodHeading(text)
    if len(text) > 100:
        return None
    plain = unicodedata.normalize("NFKC", text).lower()
    if _IS_TRAILING.search(plain) and len(plain.split()) <= 7:
        return PeriodHeading(text, why_not="as trailing twelve months")
    if not re.search(r"\d\d", plain):
        return None
    plain, is_estimate = _IS_ESTIMATE.subn("", plain.strip())
    plain = " ".join(_HARMLESS.sub(" ", plain.strip()).split())
    months, unit = months_in(plain), ""
    plain = _SPAN.sub("", plain).strip(" ,:-")
    if (split := _CURRENCY.fullmatch(plain)) and _is_currency(split[2]):
        plain, unit = split[1], split[2].upper()
    if short := next(filter(None, (each.fullmatch(plain) for each in _SHORT_SPANS)), None):
        months = _REPORTS.get(short.groupdict().get("report", "")) or int(short["months"])
        year = short["year"] if len(short["year"]) == 4 else f"20{short['year']}"
        plain = year if months == 12 else f"{year}H1" if months == 6 else f"{year}Q{months // 3}"
    # `Year ended June 30` has no year, though `June 30` could be a month of 2030.
    if not is_moment(plain) or (months is not None and re.fullmatch(r"[a-z.]+ \d\d", plain)):
        return None
    if months == YEAR_TO_DATE and plain.isdecimal():
        return PeriodHeading(text, why_not="as part of a year with no end given")
    return PeriodHeading(plain, months, unit, "as estimates" if is_estimate else "")


def _is_currency(text: str) -> bool:
    unit = parse_unit(text)
    return unit is not None and unit.dimensions == ("money",)


def months_in(text: str) -> int | None:
    """The one length of period that these words give."""
    spans = spans_in(text)
    return spans.pop() if len(spans) == 1 else None


def spans_in(text: str) -> set[int]:
    spans = set()
    for found in _SPAN.finditer(text.lower()):
        word = found["months"] or found["name"] or found["other"]
        if found["weeks"]:
            spans.add(3 * round(int(found["weeks"]) / 13))
        else:
            spans.add(YEAR_TO_DATE if found["to_date"] else _COUNTS.get(word) or int(word))
    return spans - {YEAR_TO_DATE} or spans
