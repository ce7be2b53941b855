"""The US consumer price index, from the Bureau of Labor Statistics' flat file or tables."""

import re
from collections.abc import Iterator
from dataclasses import replace

from etl.context import ReadContext
from etl.files.opening import Document
from etl.readers.publishers.citing import Citation
from etl.readers.publishers.publisher import Publisher, positions, tables_headed
from etl.tidy.batch import Batch
from etl.tidy.figure import Figure

_CITATION = Citation("bls_cpi", "US BLS", "CPI-U, all items", "https://www.bls.gov/cpi/")
_ALL_ITEMS = "CUUR0000SA0"
_RETROACTIVE = replace(_CITATION, source_id="bls_cpi_retroactive", title="R-CPI-U-RS, all items")
_TABLES = {_CITATION: rf"\b{_ALL_ITEMS}\b", _RETROACTIVE: r"R-CPI-U-RS.*All items(?! less)"}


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
        context.leave_out(
            f"as not {_ALL_ITEMS}", ["all other series"] * (len(figures) < len(table.body))
        )
        yield from _CITATION.batches(table, figures, context)
    for table in tables_headed(document, {"year", "jan", "feb"}.issubset):
        titles = " ".join(cell for line in table.titles for cell in line.filled)
        citations = (each for each in _TABLES if re.search(_TABLES[each], titles))
        if citation := next(citations, None):
            known = {"series": "cpi", "region": "United States", "unit": "index"}
            yield from citation.read([table.sheet], context, **known)


PUBLISHER = Publisher("BLS", _read)
