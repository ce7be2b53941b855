"""A publisher's citation, and its figures under it."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass, replace
from typing import Any

from etl.context import ReadContext
from etl.files.sheet import Sheet
from etl.parsing.table import Table
from etl.readers.layouts.figures import read_figures
from etl.tidy.batch import MARKET, SOURCES, Batch, Layout
from etl.tidy.checking import figure_batch
from etl.tidy.figure import Figure


@dataclass(frozen=True)
class Citation:
    source_id: str
    publisher: str
    title: str
    url: str | None
    quality: str = "published"
    note: str | None = None

    def if_new(self, context: ReadContext) -> Batch | None:
        """A source that is already described keeps its description."""
        if self.source_id in context.described_sources or context.options.source:
            return None
        return Batch(SOURCES, [{"line": 0, **asdict(self)}])

    def batches(
        self, table: Table, figures: list[Figure], context: ReadContext, layout: Layout = MARKET
    ) -> Iterator[Batch]:
        source = context.options.source or self.source_id
        cited = [replace(figure, source_id=source) for figure in figures]
        yield from self._with_citation([figure_batch(table, layout, cited, context)], context)

    def read(self, sheets: list[Sheet], context: ReadContext, **known: Any) -> Iterator[Batch]:
        """Any table of figures, with the options that the publisher's format settles."""
        with context.assuming(source=self.source_id, **known):
            batches = read_figures(sheets, context)
        yield from self._with_citation(batches, context)

    def _with_citation(self, batches: list[Batch], context: ReadContext) -> Iterator[Batch]:
        yield from batches
        if any(batch.records for batch in batches) and (citation := self.if_new(context)):
            yield citation
