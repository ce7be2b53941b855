"""Tables as one Excel workbook, after a sheet of contents and a data dictionary."""

from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any

from warehouse.errors import PvcostError
from warehouse.files.workbooks import new_sheet, new_workbook
from warehouse.queries import Connection, stream_rows
from warehouse.schema.catalog import Table

_MOST_ROWS = 1_048_575
_LONGEST_SHEET_NAME = 31


def write_excel(connection: Connection, tables: list[Table], path: Path) -> None:
    sheets = _sheet_names(tables)
    contents = [(name, table.name, table.description) for name, table in sheets.items()]
    dictionary = [
        (name, column.name, column.unit, column.description)
        for name, table in sheets.items()
        for column in table.columns
    ]
    with new_workbook(path) as workbook:
        _add_sheet(workbook, "contents", ["sheet", "table", "description"], contents, 32)
        _add_sheet(workbook, "dictionary", ["sheet", "column", "unit", "meaning"], dictionary, 32)
        for name, table in sheets.items():
            _add_sheet(workbook, name, *stream_rows(connection, table.query))


def _sheet_names(tables: list[Table]) -> dict[str, Table]:
    sheets: dict[str, Table] = {}
    for number, table in enumerate(tables, start=1):
        name = "".join(letter if letter.isalnum() else "_" for letter in table.table.lower())
        if (
            name in (*sheets, "contents", "dictionary", "history")
            or len(name) > _LONGEST_SHEET_NAME
        ):
            name = f"{name[:26]} {number}"
        sheets[name] = table
    return sheets


def _add_sheet(
    workbook: Any, name: str, headings: Sequence[str], rows: Iterable[Any], width: int = 11
) -> None:
    sheet, number = new_sheet(workbook, name), 0
    sheet.write_row(0, 0, headings, workbook.add_format({"bold": True, "bottom": 1}))
    for column, heading in enumerate(headings):
        sheet.set_column(column, column, max(width, len(heading) + 4))
    for number, row in enumerate(rows, start=1):
        if number > _MOST_ROWS:
            raise PvcostError(f"{name} has more rows than a sheet holds. Use its Parquet file.")
        sheet.write_row(number, 0, map(_cell, row))
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, number, len(headings) - 1)


def _cell(value: Any) -> Any:
    is_plain = isinstance(value, int | float | Decimal | date) and not getattr(
        value, "tzinfo", None
    )
    return value if is_plain else None if value in (None, "") else str(value)
