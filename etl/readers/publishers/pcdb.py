"""The Performance Curve Database: one technology a file, with its experience in the last column."""

import re
from collections.abc import Iterator
from pathlib import PurePath

from etl.context import ReadContext
from etl.files.opening import Document
from etl.readers.publishers.citing import Citation
from etl.readers.publishers.publisher import Publisher, tables_headed
from etl.tidy.batch import Batch
from etl.tidy.figure import Figure

_CITATION = Citation(
    "pcdb",
    "Santa Fe Institute",
    "Performance Curve Database",
    "https://pcdb.santafe.edu/",
    "secondary",
)


def _is_header(header: list[str]) -> bool:
    return len(header) >= 4 and header[1].endswith("_year") and header[3].startswith("previous")


def _read(document: Document, context: ReadContext) -> Iterator[Batch]:
    for table in tables_headed(document, _is_header):
        technology = context.options.region or PurePath(document.name).stem.replace("_", " ")
        is_monthly = any(re.fullmatch(r"\d{4}\.\d*[1-9]\d*", line.cell(1)) for line in table.body)
        figures = [
            Figure(
                line,
                technology,
                series,
                _period(line.cell(1), is_monthly),
                line.cell(column),
                heading,
            )
            for series, column in {"curve_cost": 0, "curve_experience": 3}.items()
            for heading in [table.header.cells[column]]
            for line in table.body
        ]
        context.note(
            f"Stored as {technology}, apart from solar prices: see mart.technology_curves."
        )
        yield from _CITATION.batches(table, figures, context)


def _period(time: str, is_monthly: bool) -> str:
    if not (is_monthly and re.fullmatch(r"\d{4}(\.\d+)?", time)):
        return time
    year, month = divmod(round(float(time) * 12), 12)
    return f"{year}-{month + 1:02d}"


PUBLISHER = Publisher("Performance Curve Database", _read)
