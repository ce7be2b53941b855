"""Silver, from the World Bank's Pink Sheet. Its address changes with each edition."""

import re
from collections.abc import Iterator, Mapping

from etl.context import ReadContext
from etl.files.opening import Document
from etl.parsing.periods import is_moment
from etl.readers.publishers.citing import Citation
from etl.readers.publishers.publisher import (
    Download,
    Publisher,
    name_unused_columns,
    positions,
    tables_headed,
)
from etl.tidy.batch import Batch
from etl.tidy.figure import Figure
from warehouse.settings.sources import Sources

_CITATION = Citation(
    "wb_pink",
    "World Bank",
    "Commodity Price Data (The Pink Sheet)",
    "https://www.worldbank.org/en/research/commodity-markets",
)


def _read(document: Document, context: ReadContext) -> Iterator[Batch]:
    for table in tables_headed(document, {"silver", "gold", "platinum"}.issubset):
        # Each sheet's titles mention both kinds of dollars; only the real ones have a year.
        titles = " ".join(
            [table.sheet.tab, *(" ".join(line.filled) for line in table.titles)]
        ).lower()
        if (
            "nominal" not in titles
            or re.search(r"\(real\)|(real|constant) \d{4}", titles)
            or not table.body
        ):
            continue
        silver, (units, *lines) = positions(table)["silver"], table.body
        unit = units.cell(silver)
        figures = [
            Figure(line, "World", "silver_price", line.cells[0], line.cell(silver), unit, "nominal")
            for line in lines
            if is_moment(line.cells[0])
        ]
        name_unused_columns(table, [0, silver], context)
        yield from _CITATION.batches(table, figures, context)


def _downloads(sources: Sources, _firms: Mapping[str, str]) -> list[Download]:
    if sources.world_bank_url:
        return [Download("pink_sheet.xlsx", sources.world_bank_url, 120)]
    link = "CMO-Historical-Data-Monthly.xlsx"
    return [Download("pink_sheet.xlsx", sources.world_bank_page_url, 120, link=link)]


PUBLISHER = Publisher("World Bank Pink Sheet", _read, "world_bank", _downloads)
