"""What a user can say about a file that the file does not say itself."""

import json
from dataclasses import asdict, dataclass
from typing import Any, Literal

Grain = Literal["year", "half", "quarter", "month"]
DecimalMark = Literal["point", "comma"]
DateOrder = Literal["dmy", "mdy"]


@dataclass(frozen=True, kw_only=True)
class LoadOptions:
    """What a file does not say itself, for `load`. Each is an option of `pvcost load` too."""

    series: str | None = None
    """The series of rows that name none, such as `module_price`."""
    region: str | None = None
    """The region of rows that name none, such as `China`."""
    firm: str | None = None
    """The firm of rows that name none."""
    unit: str | None = None
    """The unit of values that have none, such as `USD/W`."""
    price_year: int | None = None
    """The year of the money, if it is constant."""
    source: str | None = None
    """The `source_id` of rows that have none. By default `user`, or the publisher's own."""
    decimal: DecimalMark | None = None
    """`point` or `comma`: the decimal mark, if 1,234 could be read two ways."""
    date_order: DateOrder | None = None
    """`dmy` or `mdy`: day or month first, if 01/02/2024 could be either."""
    grain: Grain | None = None
    """`year`, `quarter` or `month`: the period that each date stands for. By default inferred."""
    encoding: str | None = None
    """The text encoding, such as `cp1250` or `gb18030`. By default detected."""
    records: bool = False
    """The file has a price for each of many sales, not one for each period."""
    year_end: int | None = None
    """The month, 1 to 12, in which the fiscal years of the file's firms end."""
    sheets: tuple[str, ...] = ()
    """The only sheets of a workbook to read, by name or by number."""
    columns: tuple[str, ...] = ()
    """What columns hold, each as `HEADING=MEANING`. The heading may be the column's number. The
    meaning is a series, an item, a field such as `period` or `region`, or `ignore`. A heading alone
    picks the column that holds `series`.
    """
    rows: tuple[str, ...] = ()
    """The same for rows and titles, by label or by line number."""
    where: tuple[str, ...] = ()
    """The only rows to read, each as `HEADING=VALUE`."""
    year_to_date: bool | None = None
    """Whether a firm's quarters and halves count from the year's start. By default, asked if they
    look so.
    """

    def as_json(self) -> str:
        """Write the options as `meta.loads` records them.

        Returns
        -------
        text
            A JSON object of those that are set.
        """
        return json.dumps(given_options(self))


def given_options(options: LoadOptions) -> dict[str, Any]:
    """Those that are set. Of them, only `year_to_date` says something when it is false."""
    return {
        name: value
        for name, value in asdict(options).items()
        if value or (name == "year_to_date" and value is not None)
    }
