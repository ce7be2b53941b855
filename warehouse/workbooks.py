"""Excel workbooks in which text stays text."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import xlsxwriter

_OPTIONS = {
    "strings_to_formulas": False,
    "strings_to_urls": False,
    "nan_inf_to_errors": True,
    "default_date_format": "yyyy-mm-dd",
}


@contextmanager
def new_workbook(path: Path) -> Iterator[Any]:
    """The file appears whole, or not at all."""
    pending = path.with_name(f".{path.name}.pending")
    try:
        with pending.open("wb") as file, xlsxwriter.Workbook(file, _OPTIONS) as workbook:
            yield workbook
        pending.replace(path)
    finally:
        pending.unlink(missing_ok=True)
