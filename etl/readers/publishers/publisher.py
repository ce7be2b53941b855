"""What a publisher's module provides."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass

from etl.context import ReadContext
from etl.files.opening import Document
from etl.files.sheet import Line
from etl.parsing.cells import slug
from etl.parsing.table import Table
from etl.tidy.batch import Batch
from warehouse.settings.sources import Sources

Reader = Callable[[Document, ReadContext], Iterator[Batch]]
"""Yields nothing for a file that is not the publisher's."""


@dataclass(frozen=True)
class Download:
    """One file to ask a publisher for."""

    name: str
    """The source's name, which is also that of the file."""
    url: str
    """Where the file is."""
    stale_after_days: int | None
    """How long after its latest period ends a source should have moved on; None for no limit."""
    metadata_url: str | None = None
    """Where its description is, if that is a file of its own."""
    needs_contact: bool = False
    """Whether the publisher requires `sources.contact` with each request."""
    link: str | None = None
    """If `url` is only a page: the name of the file that it links to."""
    needs_usual_agent: bool = False
    """Whether the publisher is known to stall a User-Agent that it has not met."""


@dataclass(frozen=True)
class Publisher:
    name: str
    read: Reader
    key: str | None = None
    """Its name in `sources.refresh`, if it can be downloaded."""
    downloads: Callable[[Sources, Mapping[str, str]], Iterable[Download]] = lambda *_: ()
    """From the settings, and each known firm's number at the SEC."""


def tables_headed(document: Document, is_header: Callable[[list[str]], bool]) -> Iterator[Table]:
    """Each sheet's table whose header, in plain lower case, `is_header` accepts."""

    def accepts(line: Line) -> bool:
        return is_header([slug(cell) for cell in line.cells])

    return filter(None, (Table.find(sheet, accepts) for sheet in document.sheets))


def name_unused_columns(table: Table, used: Iterable[int | None], context: ReadContext) -> None:
    kept = set(used)
    others = (cell for at, cell in enumerate(table.header.cells) if cell and at not in kept)
    context.leave_out("as columns that pvcost does not read", others)


def positions(table: Table) -> dict[str, int]:
    return {slug(heading): column for column, heading in enumerate(table.header.cells)}
