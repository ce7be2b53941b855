"""What a user can say about a file that the file does not say itself."""

import json
from dataclasses import asdict, dataclass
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
    records: bool = False
    """The file has a price for each of many sales, not one for each period."""

    def as_json(self) -> str:
        return json.dumps({name: value for name, value in asdict(self).items() if value})
