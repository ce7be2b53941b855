"""Eurostat's workbooks and TSV files. Its consumer price index is known; a flag follows a value."""

import re
from collections.abc import Iterator
from dataclasses import replace

from etl.context import ReadContext
from etl.files.opening import Document
from etl.files.sheet import Line, Sheet
from etl.parsing.phrases import CHANGE
from etl.readers.publishers.citing import Citation
from etl.readers.publishers.publisher import Publisher
from etl.tidy.batch import Batch

_CITATION = Citation("eurostat", "Eurostat", "Data browser", "https://ec.europa.eu/eurostat/")
_FLAGGED = re.compile(r"(:|-?[\d.]+) @?([a-zA-Z]{1,3})")
_FORECAST = "f"


def _read(document: Document, context: ReadContext) -> Iterator[Batch]:
    for sheet in document.sheets:
        top = " ".join(cell for line in sheet.lines[:15] for cell in line.filled)
        if sheet.lines and re.search(r"(?i)geo\\time", sheet.lines[0].cell(0)):
            sheet = _unpacked(sheet)
        elif "[ESTAT" not in top and "ESTAT:" not in top:
            continue
        known = {}
        if (
            re.search(r"(?i)hicp|coicop", top + " ".join(sheet.lines[0].cells))
            and not context.options.series
        ):
            units = [
                line.filled[-1] for line in sheet.lines[:15] if line.cell(0) == "Unit of measure"
            ]
            if units and CHANGE.search(units[0].lower()):
                context.note(
                    "These are rates of change. For a deflator, download the index instead."
                )
                known = {"series": "inflation_rate", "unit": "percent"}
            else:
                known = {"series": "cpi"}
        yield from _CITATION.read([sheet], context, **known)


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
