"""CSV that a spreadsheet can open safely."""

import csv
from collections.abc import Iterable, Sequence
from typing import Any, TextIO

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def write_csv(target: TextIO, names: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    writer = csv.writer(target, lineterminator="\n")
    writer.writerow(map(_inert, names))
    writer.writerows(map(_inert, row) for row in rows)


def inert_in_sql(column: str) -> str:
    """The same guard, for a text column that DuckDB writes."""
    starts = ", ".join(f"'{start}'" for start in FORMULA_STARTS)
    return f"if({column}[1] in ({starts}), '''' || {column}, {column}) as {column}"


def _inert(value: Any) -> Any:
    """Text that a spreadsheet would run as a formula gets the apostrophe that keeps it text."""
    return f"'{value}" if isinstance(value, str) and value.startswith(FORMULA_STARTS) else value
