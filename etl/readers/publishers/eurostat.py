"""Eurostat's workbooks and TSV files. Its consumer price index is known; a flag follows a value."""

import re
from collections.abc import Iterator
from dataclasses import replace

from etl.context import ReadContext
from etl.errors import Ask, InputError
from etl.files.opening import Document
from etl.files.sheet import Line, Sheet
from etl.parsing.cells import slug
from etl.parsing.phrases import CHANGE
from etl.readers.publishers.citing import Citation
from etl.readers.publishers.publisher import Publisher
from etl.tidy.batch import Batch

_CITATION = Citation("eurostat", "Eurostat", "Data browser", "https://ec.europa.eu/eurostat/")
_FLAGGED = re.compile(r"(:|-?[\d.]+) @?([a-zA-Z]{1,3})")
_FORECAST = "f"
_TITLE_LINES = 15
_CLASSES = re.compile(r"(?i)^e?coicop\d*$|^classification of individual consumption")
_ALL_ITEMS = re.compile(r"(?i)(total|cp00|all-items hicp)( ?[:\[].*)?")
_INDEX_CODE = re.compile(r"I(\d\d)(:.*)?")


def _read(document: Document, context: ReadContext) -> Iterator[Batch]:
    sub_indexes: list[str] = []
    batches: list[Batch] = []
    for sheet in map(_with_bases_spelled, _own_sheets(document)):
        if not re.search(r"(?i)hicp|coicop", _top(sheet)) or context.options.series not in (
            None,
            "cpi",
        ):
            batches += _CITATION.read([sheet], context)
            continue
        overall, others = _without_sub_indexes(sheet)
        sub_indexes += others
        if overall:
            batches += _CITATION.read([overall], context, **_meaning(overall, context))
    if sub_indexes and not batches:
        raise InputError(
            document.name,
            None,
            f"These are the prices of {'; '.join(dict.fromkeys(sub_indexes))}, and not of all "
            "items. Only TOTAL or CP00 is the cpi.",
            Ask("series", f"hicp_{slug(sub_indexes[0])}", hint="it is to be a series of its own"),
        )
    context.leave_out("as the prices of some items only", sub_indexes)
    yield from batches


def _top(sheet: Sheet) -> str:
    return " ".join(cell for line in sheet.lines[:_TITLE_LINES] for cell in line.filled)


def _own_sheets(document: Document) -> Iterator[Sheet]:
    for sheet in document.sheets:
        if sheet.lines and re.search(r"(?i)geo\\time", sheet.lines[0].cell(0)):
            yield _unpacked(sheet)
        elif "[ESTAT" in _top(sheet) or "ESTAT:" in _top(sheet):
            yield sheet


def _meaning(sheet: Sheet, context: ReadContext) -> dict[str, str]:
    """Give the options that a sheet of consumer prices settles."""
    titles = {line.cell(0): line.filled[-1] for line in sheet.lines[:_TITLE_LINES]}
    unit = titles.get("Unit of measure", "")
    if CHANGE.search(unit.lower()):
        context.note("These are rates of change. For a deflator, download the index instead.")
        return {"series": "inflation_rate", "unit": "percent"}
    base = re.search(r"\d{4}=100", unit)
    return {"series": "cpi", "unit": base[0]} if base else {"series": "cpi"}


def _without_sub_indexes(sheet: Sheet) -> tuple[Sheet | None, list[str]]:
    """Keep the index of all items, if there is one, and name the other classes of goods.

    A flat file has the class in a column, and a workbook in a title.
    """
    header, *body = sheet.lines
    for column in (at for at, cell in enumerate(header.cells) if _CLASSES.search(cell)):
        kept = [line for line in body if _ALL_ITEMS.fullmatch(line.cell(column))]
        others = [line.cell(column) for line in body if not _ALL_ITEMS.fullmatch(line.cell(column))]
        return replace(sheet, lines=[header, *kept]) if kept else None, others
    for title in body[:_TITLE_LINES]:
        is_title = len(title.filled) == 2 and _CLASSES.search(title.cell(0))
        if is_title and not _ALL_ITEMS.fullmatch(title.filled[-1]):
            return None, [title.filled[-1]]
    return sheet, []


def _with_bases_spelled(sheet: Sheet) -> Sheet:
    """Write the unit `I25` as `2025=100`, by which an index is linked to the stored one."""
    if "unit" not in sheet.lines[0].cells:
        return sheet
    column = sheet.lines[0].cells.index("unit")

    def spelled(line: Line) -> Line:
        if not (code := _INDEX_CODE.fullmatch(line.cell(column))):
            return line
        base = f"{19 if code[1] > '80' else 20}{code[1]}=100"
        return Line(line.number, (*line.cells[:column], base, *line.cells[column + 1 :]))

    return replace(sheet, lines=list(map(spelled, sheet.lines)))


def _unpacked(sheet: Sheet) -> Sheet:
    """A TSV file has all of a row's labels in its first cell."""

    def value(cell: str) -> str:
        flagged = _FLAGGED.fullmatch(cell)
        return cell if not flagged else ":" if _FORECAST in flagged[2] else flagged[1]

    lines = [
        Line(
            line.number, (*line.cells[0].partition("\\")[0].split(","), *map(value, line.cells[1:]))
        )
        for line in sheet.lines
    ]
    return replace(sheet, lines=lines)


PUBLISHER = Publisher("Eurostat", _read)
