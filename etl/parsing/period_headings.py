"""A period with the words around it: `2024A`, `2025E`, `TTM`, `Nine months ended Sep. 30, 2024`."""

import re
import unicodedata
from dataclasses import dataclass, replace
from enum import Enum
from functools import lru_cache

from etl.parsing.periods import is_moment, spelled
from etl.parsing.units import parse_unit
from etl.words import any_of, groups, pattern

YEAR_TO_DATE = 0
"""This number of months means from the year's start, however long ago that is."""
ESTIMATE = any_of("periods.estimate")
_IS_ESTIMATE = re.compile(
    rf"(?<=\d) ?\(?{any_of('periods.estimate_marks')}\)?$|\(?(?<![a-z]){ESTIMATE}(?![a-z])\)?"
)
_IS_TRAILING = re.compile(rf"\b{any_of('periods.trailing')}\b")
_LENGTH = re.compile(
    "|".join(
        f"(?P<m{months}>{any_of(f'periods.lengths.{months}')})"
        for months in groups("periods.lengths")
    )
)
_FIRST_MONTHS = {3: "Q1", 6: "H1", 9: "Q3", 12: ""}
_CURRENCY = re.compile(r"(.*\d)\s+(\D+)")


class PeriodKind(Enum):
    """A period's figures are history, or of a kind whose value says why they are left out."""

    HISTORY = ""
    ESTIMATE = "as estimates"
    TRAILING = "as trailing twelve months"
    PART_YEAR = "as part of a year with no end given"


@dataclass(frozen=True, slots=True)
class PeriodHeading:
    text: str
    """The text is the period or the date alone."""
    months: int | None = None
    """A flow under the heading covers this many months, if that is said."""
    unit: str = ""
    kind: PeriodKind = PeriodKind.HISTORY

    @property
    def why_not(self) -> str:
        """Say why the heading's figures are no history. For history, the text is empty."""
        return self.kind.value


@lru_cache(maxsize=1 << 16)
def read_period_heading(text: str) -> PeriodHeading | None:
    if is_moment(text):
        return PeriodHeading(text)
    if len(text) > 100:
        return None
    plain = unicodedata.normalize("NFKC", text).lower().strip()
    if _IS_TRAILING.search(plain) and len(plain.split()) <= 7:
        return PeriodHeading(text, kind=PeriodKind.TRAILING)
    if not re.search(r"\d\d", plain):
        return None
    plain, is_estimate = _IS_ESTIMATE.subn("", plain)
    if not (heading := _with_length_and_unit(plain)):
        return None
    if heading.months == YEAR_TO_DATE and heading.text.isdecimal():
        return PeriodHeading(text, kind=PeriodKind.PART_YEAR)
    return replace(heading, kind=PeriodKind.ESTIMATE) if is_estimate else heading


def _with_length_and_unit(text: str) -> PeriodHeading | None:
    plain = " ".join(pattern("periods.harmless").sub(" ", text.strip()).split())
    months, unit = months_in(plain), ""
    plain = _LENGTH.sub("", plain).strip(" ,:-")
    if (split := _CURRENCY.fullmatch(plain)) and _is_currency(split[2]):
        plain, unit = split[1], split[2].upper()
    for count, part in _FIRST_MONTHS.items():
        if found := spelled(f"periods.first_months.{count}", plain):
            plain, months = f"20{found['year']}"[-4:] + part, count
    # `Year ended June 30` has no year, though `June 30` could be a month of 2030.
    if not is_moment(plain) or (months is not None and re.fullmatch(r"[a-z.]+ \d\d", plain)):
        return None
    return PeriodHeading(plain, months, unit)


def _is_currency(text: str) -> bool:
    unit = parse_unit(text)
    return unit is not None and unit.dimensions == ("money",)


def months_in(text: str) -> int | None:
    """Give the length of period that these words state, if they state only one."""
    spans = spans_in(text)
    return spans.pop() if len(spans) == 1 else None


def spans_in(text: str) -> set[int]:
    spans = {int(str(found.lastgroup)[1:]) for found in _LENGTH.finditer(text.lower())}
    return spans - {YEAR_TO_DATE} or spans
