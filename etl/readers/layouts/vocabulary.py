"""A table's headings and cells are looked up among the words that pvcost knows."""

from functools import lru_cache

from etl import words as known
from etl.context import ReadContext
from etl.parsing.cells import slug, words
from etl.parsing.headings import split_heading
from etl.parsing.period_headings import months_in
from etl.parsing.table import Table
from etl.tidy.captions import titles_of
from etl.tidy.statement_lines import line_item
from etl.tidy.vocabulary import SERIES

FIELDS = {
    heading: field
    for field, headings in known.groups("tables.fields").items()
    for heading in (*headings, field)
}
"""Each heading maps to its field, and the preferred headings stand first."""


def field_of(heading: str) -> str | None:
    return FIELDS.get(slug(heading))


@lru_cache(maxsize=1 << 14)
def is_one_of(name: str, text: str) -> bool:
    """Say whether the whole text is in a list of the tables' words."""
    return bool(known.pattern(f"tables.{name}").fullmatch(words(text)))


@lru_cache(maxsize=1 << 14)
def mentions(name: str, text: str) -> bool:
    """Say whether any part of the text is in a list of the tables' words."""
    return bool(known.finder(f"tables.{name}").search(words(text)))


def without(text: str, *names: str) -> list[str]:
    """List the text's words that are in none of these lists."""
    plain = words(text)
    for name in names:
        plain = known.finder(f"tables.{name}").sub(" ", plain)
    return plain.split()


def names_dates(heading: str) -> bool:
    return field_of(heading) == "period" or is_one_of("dates", heading)


def is_known(label: str) -> bool:
    """Say whether a label names a series or a firm's item."""
    name = split_heading(label)[0]
    return slug(name) in SERIES or line_item(name) is not None


def own_titles(table: Table, context: ReadContext) -> list[str]:
    """List a table's titles and footnotes, less those that only cite a source."""
    return [text for text in titles_of(table, context) if not mentions("citation", text[:12])]


def length_of(text: str) -> int | None:
    """Give the months that a cell such as `H1` or `10-K` stands for."""
    lengths, plain = known.groups("tables.lengths"), text.removesuffix(".0")
    found = (int(months) for months in lengths if is_one_of(f"lengths.{months}", plain))
    return next(found, months_in(text))
