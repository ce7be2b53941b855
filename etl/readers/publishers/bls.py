"""The US consumer price index, from the Bureau of Labor Statistics' flat file."""

import re
from collections.abc import Iterator

from etl.context import ReadContext
from etl.files.opening import Document
from etl.readers.publishers.citing import Citation
from etl.readers.publishers.publisher import Publisher, positions, tables_headed
from etl.tidy.batch import Batch
from etl.tidy.figure import Figure

_CITATION = Citation("bls_cpi", "US BLS", "CPI-U, all items", "https://www.bls.gov/cpi/")
_ALL_ITEMS = "CUUR0000SA0"


def _read(document: Document, context: ReadContext) -> Iterator[Batch]:
    for table in tables_headed(document, {"series_id", "year", "period", "value"}.issubset):
        at = positions(table)
        figures = [
            # M13 is the year's mean.
            Figure(
                line,
                "United States",
                "cpi",
                line.cell(at["year"]).removesuffix(".0") + month.replace("M13", ""),
                line.cell(at["value"]),
            )
            for line in table.body
            if line.cell(at["series_id"]).upper() == _ALL_ITEMS
            and re.fullmatch(r"M\d\d", month := line.cell(at["period"]).upper())
        ]
        if not figures:
            raise table.refusal(None, f"This BLS file lacks {_ALL_ITEMS}. Use cu.data.1.AllItems.")
        yield from _CITATION.batches(table, figures, context)


PUBLISHER = Publisher("BLS", _read)
