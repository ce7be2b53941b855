"""Silver, from the World Bank's Pink Sheet. Its address changes with each edition."""

from collections.abc import Iterator, Mapping

from etl.context import ReadContext
from etl.files.opening import Document
from etl.parsing.periods import is_moment
from etl.readers.publishers.citing import Citation
from etl.readers.publishers.publisher import Download, Publisher, positions, tables_headed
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
        titles = " ".join(cell for line in table.titles for cell in line.filled).lower()
        if "nominal" not in titles or not table.body:
            continue  # The yearly edition also has a sheet in constant dollars.
        silver, (units, *lines) = positions(table)["silver"], table.body
        figures = [
            Figure(
                line, "World", "silver_price", line.cells[0], line.cell(silver), units.cell(silver)
            )
            for line in lines
            if is_moment(line.cells[0])
        ]
        yield from _CITATION.batches(table, figures, context)


def _downloads(sources: Sources, _firms: Mapping[str, str]) -> list[Download]:
    return [Download("pink_sheet.xlsx", sources.world_bank_url or "", 120)]


PUBLISHER = Publisher("World Bank Pink Sheet", _read, "world_bank", _downloads)
