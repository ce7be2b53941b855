"""What a user can say about a file that the file does not say itself."""

from dataclasses import dataclass
from typing import Literal

Grain = Literal["year", "quarter", "month"]
DecimalMark = Literal["point", "comma"]
DateOrder = Literal["dmy", "mdy"]


@dataclass(frozen=True, kw_only=True)
class LoadOptions:
    series: str | None = None
    region: str | None = None
    firm: str | None = None
    unit: str | None = None
    price_year: int | None = None
    source: str | None = None
    decimal: DecimalMark | None = None
    date_order: DateOrder | None = None
    grain: Grain | None = None
    encoding: str | None = None
