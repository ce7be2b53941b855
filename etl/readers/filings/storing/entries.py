"""A report's figure under pvcost's names for its item and period."""

from dataclasses import dataclass
from typing import Self

from etl.parsing.periods import NINE_MONTHS
from etl.readers.filings.filing import Stated
from etl.tidy.vocabulary import is_balance

_PERIODS = {3: "Q1", 6: "H1", 9: NINE_MONTHS, 12: ""}


@dataclass(frozen=True)
class Entry:
    item: str
    value: float
    unit: str
    year: int
    months: int
    """From the year's start."""
    page: int
    label: str | None = None
    """The product whose row it is in."""

    @classmethod
    def of(cls, figure: Stated) -> Self:
        return cls(figure.item, figure.yuan, "CNY", figure.year, figure.months, figure.page)

    @property
    def period(self) -> str:
        if self.months == 9 and is_balance(self.item):
            return f"{self.year}Q3"
        return period_to_date(self.year, self.months)


def period_to_date(year: int, months: int) -> str:
    return f"{year}{_PERIODS[months]}"
