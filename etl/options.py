"""What a user can say about a file that the file does not say itself, and how a value is read.

Each `as_` function takes an argument's name and value. It accepts what the command line would, and
NumPy's types.
"""

import json
import math
import os
import reprlib
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass
from functools import partial
from numbers import Number
from typing import Any, Literal, Self, TypeVar, get_args

from warehouse.errors import PvcostError

Grain = Literal["year", "half", "quarter", "month"]
DecimalMark = Literal["point", "comma"]
DateOrder = Literal["dmy", "mdy"]
Value = TypeVar("Value")

_FLAGS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False, "": False}


class ArgumentError(PvcostError):
    """An argument has a value that cannot be used. The message starts with its name."""

    def __init__(self, argument: str, problem: str) -> None:
        super().__init__(argument, problem)
        self.argument, self.problem = argument, problem

    def __str__(self) -> str:
        return f"{self.argument}: {self.problem}"

    @classmethod
    def wanting(cls, argument: str, wanted: str, value: object) -> Self:
        return cls(argument, f"give {wanted}, and not {reprlib.repr(value)}.")


def as_text(name: str, value: object) -> str:
    """A number stands for its digits, as a heading or a firm's code may be one."""
    if isinstance(value, str):
        return str(value)
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, Number) and not isinstance(value, bool) and str(value) != "nan":
        return str(value).removesuffix(".0")
    raise ArgumentError.wanting(name, "text", value)


def as_whole(name: str, value: object, within: tuple[int, int] | None = None) -> int:
    with suppress(ArgumentError, ValueError):
        number = int(as_text(name, value))
        if within is None or within[0] <= number <= within[1]:
            return number
    span = f" from {within[0]} to {within[1]}" if within else ""
    raise ArgumentError.wanting(name, f"a whole number{span}", value)


def as_amount(name: str, value: object) -> float:
    with suppress(ArgumentError, ValueError):
        if 0 <= (number := float(as_text(name, value))) < math.inf:
            return number
    raise ArgumentError.wanting(name, "a number that is 0 or more", value)


def as_flag(name: str, value: object) -> bool:
    if value is None or isinstance(value, Number):
        return bool(value)
    if (flag := _FLAGS.get(str(value).strip().lower())) is None:
        raise ArgumentError.wanting(name, "True or False", value)
    return flag


def as_choice(name: str, value: object, choices: tuple[str, ...]) -> str:
    if not isinstance(value, str) or value not in choices:
        raise ArgumentError.wanting(name, f"one of {', '.join(choices)}", value)
    return str(value)


def as_several(value: Any) -> list[Any]:
    """The values of an option that may be repeated. One may stand alone."""
    if isinstance(value, Iterable) and not isinstance(value, str | bytes):
        return list(value)
    return [] if value is None or (isinstance(value, str) and not value) else [value]


def as_texts(name: str, value: object) -> tuple[str, ...]:
    return tuple(as_text(name, each) for each in as_several(value))


def as_pairs(name: str, value: object) -> tuple[str, ...]:
    """Texts such as `HEADING=VALUE`, for which a dictionary may stand."""
    if isinstance(value, Mapping):
        return tuple("=".join(as_texts(name, pair)) for pair in value.items())
    return as_texts(name, value)


def if_given(read: Callable[[str, object], Value], name: str, value: object) -> Value | None:
    """None and empty text both mean that the argument is not given."""
    return None if value is None or (isinstance(value, str) and not value) else read(name, value)


_OPTIONAL_READERS: dict[str, Callable[[str, object], object]] = {
    **dict.fromkeys(["series", "region", "firm", "unit", "source", "encoding"], as_text),
    "product": as_text,
    "until": as_text,
    "terms": as_text,
    **dict.fromkeys(["freight", "duty", "vat"], as_amount),
    "price_year": partial(as_whole, within=(1900, 2200)),
    "year_end": partial(as_whole, within=(1, 12)),
    "decimal": partial(as_choice, choices=get_args(DecimalMark)),
    "date_order": partial(as_choice, choices=get_args(DateOrder)),
    "grain": partial(as_choice, choices=get_args(Grain)),
    "year_to_date": as_flag,
}
_OTHER_READERS: dict[str, Callable[[str, object], object]] = {
    "records": as_flag,
    "force": as_flag,
    "purchases": as_flag,
    "sheets": as_texts,
    **dict.fromkeys(["columns", "rows", "where", "names"], as_pairs),
}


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
    product: str | None = None
    """The row of a firm's report that holds its modules, such as `光伏组件`. It is kept for the
    firm's next report. Part several labels with semicolons, the best first.
    """

    names: tuple[str, ...] = ()
    """The firms or regions that the file's names stand for, each as `NAME=OTHER`. A name that is
    given as itself is a new one, however like a known one it is.
    """
    until: str | None = None
    """The last period that is history, such as `2024`. Later ones are projections, and left out."""
    force: bool = False
    """Store figures that do not fit those on record, or that displace a benchmark's."""
    purchases: bool = False
    """The file is your own orders, each with a date, a price and a volume. They are kept apart from
    the market's figures. `region` is then the market that they were delivered to.
    """
    terms: str | None = None
    """The terms of orders that have none: `fob`, `delivered`, `domestic`, or an Incoterm."""
    freight: float | None = None
    """The freight in a delivered order's price, in that price's unit, if its line has none."""
    duty: float | None = None
    """Likewise the import duty, in percent. A delivered price is (FOB + freight) × (1 + duty)."""
    vat: float | None = None
    """Likewise the VAT, in percent, in domestic orders; or if there are none, in delivered ones."""

    def __post_init__(self) -> None:
        for name, read in _OPTIONAL_READERS.items():
            object.__setattr__(self, name, if_given(read, name, getattr(self, name)))
        for name, read in _OTHER_READERS.items():
            object.__setattr__(self, name, read(name, getattr(self, name)))

    def as_json(self) -> str:
        """Write the options as `meta.loads` records them.

        Returns
        -------
        text
            A JSON object of those that are set.
        """
        return json.dumps(given_options(self))


def given_options(options: LoadOptions) -> dict[str, Any]:
    """Those that are set. One that is None by default says something when it is false or 0."""
    return {
        name: value
        for name, value in asdict(options).items()
        if value or (name in _OPTIONAL_READERS and value is not None)
    }
