"""Excel workbooks in which text stays text."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import xlsxwriter

from warehouse.files.integrity import whole_file

_OPTIONS = {
    "nan_inf_to_errors": True,
    "default_date_format": "yyyy-mm-dd",
}


@contextmanager
def new_workbook(path: Path) -> Iterator[Any]:
    with (
        whole_file(path) as pending,
        pending.open("wb") as file,
        xlsxwriter.Workbook(file, _OPTIONS) as workbook,
    ):
        yield workbook


def new_sheet(workbook: Any, name: str) -> Any:
    sheet = workbook.add_worksheet(name)
    # Left to itself, `write` would make formulas and links of text.
    sheet.add_write_handler(
        str, lambda sheet, *cell: sheet.write_string(*cell) if cell[2] else None
    )
    return sheet
