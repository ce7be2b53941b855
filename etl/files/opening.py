"""Telling what a file is by its content, whatever its name."""

import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from etl.errors import InputError
from etl.files import limits
from etl.files.sheet import Sheet
from etl.files.text import decode, split_text
from etl.files.typed import read_parquet, read_workbook

PARQUET = b"PAR1"
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


@dataclass(frozen=True)
class Document:
    name: str
    sheets: list[Sheet] = field(default_factory=list)
    json: Any = None


def is_pdf(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(1024).lstrip(b"\xef\xbb\xbf\0\t\r\n ").startswith(b"%PDF")


def open_document(path: Path, encoding: str | None, notes: list[str]) -> Document:
    limits.require_within(path.name, path.stat().st_size, limits.TABLE_BYTES, "bytes")
    content = path.read_bytes()
    if content.startswith(_WORKBOOKS):
        return Document(path.name, read_workbook(path))
    if content.startswith(PARQUET):
        return Document(path.name, [read_parquet(path)])
    if is_pdf(path):
        raise InputError(path.name, None, "This is a PDF. Copy its table into a spreadsheet.")
    limits.require_within(path.name, content.count(b"\n"), limits.TABLE_ROWS, "rows")
    text = decode(path.name, content, encoding, notes)
    if text.lstrip().startswith("{"):
        try:
            return Document(path.name, json=json.loads(text))
        except (ValueError, RecursionError) as error:
            problem = f"This JSON is damaged or cut short ({error}). Download it again."
            raise InputError(path.name, getattr(error, "lineno", None), problem) from None
    return Document(path.name, [split_text(path.name, text)])
