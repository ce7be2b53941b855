"""Workbooks and Parquet files, whose cells have types, as sheets of text."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path

import duckdb

from etl.errors import InputError
from etl.files import limits
from etl.files.sheet import Line, NumberCell, Sheet, tidy
from warehouse.queries import quote_path

_FILLED_CELL = re.compile(rb'<(?:\w+:)?c r="([A-Z]+)(\d+)"[^>/]*><(?!/)')
_XML_BYTES_A_TABLE_BYTE = 5


def read_workbook(path: Path) -> list[Sheet]:
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum

    try:
        if zipfile.is_zipfile(path):
            _refuse_vast(path)
        try:
            with path.open("rb") as file:  # By content, since the name's ending may be wrong.
                workbook = CalamineWorkbook.from_filelike(file)
        except CalamineError:
            if not zipfile.is_zipfile(path):
                raise
            workbook = CalamineWorkbook.from_filelike(_zipped_again(path))
        names = [
            sheet.name for sheet in workbook.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet
        ]
        return [
            _sheet(
                f"{path.name}, sheet {name}" if len(names) > 1 else path.name,
                workbook.get_sheet_by_name(name).to_python(skip_empty_area=False),
                tab=name,
            )
            for name in names
        ]
    except (CalamineError, zipfile.BadZipFile, zlib.error) as error:
        problem = f"This is not a workbook that can be opened ({error}). Save it as xlsx or CSV."
        raise InputError(path.name, None, problem) from None


def _zipped_again(path: Path) -> io.BytesIO:
    """The reader refuses flaws in the archive's bookkeeping that spreadsheets pass over."""
    copy = io.BytesIO()
    with zipfile.ZipFile(path) as archive, zipfile.ZipFile(copy, "w") as clean:
        for name in dict.fromkeys(archive.namelist()):
            clean.writestr(name, archive.read(name))
    copy.seek(0)
    return copy


def read_parquet(path: Path, most_rows: int | None = None) -> Sheet:
    source = f"read_parquet({quote_path(path)}, hive_partitioning = false)"
    try:
        with duckdb.connect() as reader:
            (width,) = reader.execute(
                f"select count(*) from parquet_schema({quote_path(path)})"
            ).fetchone() or (0,)
            limits.require_within(path.name, width - 1, limits.TABLE_COLUMNS, "columns")
            if most_rows is None:
                (rows,) = reader.execute(f"select count(*) from {source}").fetchone() or (0,)
                limits.require_within(path.name, rows, limits.TABLE_ROWS, "rows")
            # As text, a single-precision 0.26 stays 0.26.
            result = reader.execute(
                f"select columns(*)::varchar from {source} limit {most_rows or 'all'}"
            )
            header = [column[0] for column in result.description]
            return _sheet(path.name, [header, *result.fetchall()])
    except duckdb.Error as error:
        raise InputError(path.name, None, f"This Parquet file is damaged ({error}).") from None


def _sheet(name: str, rows: Iterable[Sequence[object]], tab: str = "") -> Sheet:
    lines = (Line(number, tuple(map(_text, row))) for number, row in enumerate(rows, start=1))
    return Sheet(name, [line for line in lines if any(line.cells)], has_formats=True, tab=tab)


def _text(value: object) -> str:
    if isinstance(value, float | Decimal):
        text = str(int(value)) if value == value // 1 and -1e15 < value < 1e15 else str(value)
        return NumberCell(text)
    if isinstance(value, datetime):
        return value.date().isoformat()
    if isinstance(value, date):
        return value.isoformat()
    return "" if value is None else tidy(str(value))


def _refuse_vast(path: Path) -> None:
    """The reader allots the whole rectangle up to the last filled cell."""
    with zipfile.ZipFile(path) as archive:
        size = sum(member.file_size for member in archive.infolist())
        most = _XML_BYTES_A_TABLE_BYTE * limits.TABLE_BYTES
        limits.require_within(path.name, size, most, "bytes unpacked")
        for name in archive.namelist():
            if not re.fullmatch(r"xl/worksheets/[^/]+\.xml", name):
                continue
            cells = _FILLED_CELL.findall(archive.read(name))
            width = max(map(_column_number, {column for column, _ in cells}), default=0)
            height = max((int(row) for _, row in cells), default=0)
            limits.require_within(path.name, width * height, limits.WORKBOOK_CELLS, "cells a sheet")


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))
