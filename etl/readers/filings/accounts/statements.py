"""Finding a consolidated statement, and the column of it that the key figures confirm."""

import re
from collections.abc import Sequence
from itertools import takewhile

from etl.readers.filings import words
from etl.readers.filings.accounts.key_figures import KeyLine
from etl.readers.filings.pages import tables
from etl.readers.filings.pages.amounts import UnprovedError, require
from etl.readers.filings.pages.document import Document
from etl.readers.filings.pages.rows import Row
from etl.readers.filings.pages.tables import Column


def find_statement(
    document: Document, title: re.Pattern[str], mention: re.Pattern[str], needs: re.Pattern[str]
) -> list[Row] | None:
    """Find the first table under a title that has a line it needs, up to the next statement.

    The tables that restate a balance sheet for a new standard have its title and its lines.
    """
    found = None
    for section in document.sections(title, document.pages_with(mention), more_pages=3):
        rows = list(takewhile(lambda row: not row.is_titled(words.OTHER_STATEMENT), section))
        if any(words.ADJUSTMENT.search(row.text) for row in _top(rows)):
            continue
        if tables.line(rows, needs):
            return rows
        found = found or rows
    return found


def require_year(rows: Sequence[Row], year: int) -> None:
    """Check the years in a statement's dates and headings, where it prints any."""
    years = [int(each) for row in _top(rows) for each in words.YEAR.findall(row.text)]
    require(not years or year in years, f"it is not of {year}, as the report's title is")


def _top(rows: Sequence[Row]) -> list[Row]:
    return list(takewhile(lambda row: not row.has_figures, rows))


def confirmed_column(
    candidates: Sequence[Column],
    rows: Sequence[Row],
    lines: Sequence[Row],
    key: KeyLine | None,
    is_last_year: bool,
) -> Column:
    """Choose the column in which one of some lines is the key figure, and give it its unit.

    A statement that declares no unit takes the one in which it agrees with the key figures.
    """
    if key is None:
        raise UnprovedError("the key figures at the front, which would prove it, could not be read")
    declared = tables.declared_scale(rows, rows.index(lines[0]))
    scales = [declared] if declared else words.YUAN_PER_UNIT.values()
    for column in (each.scaled(scale) for each in candidates for scale in scales):
        if any(key.confirms(amount, is_last_year) for amount in column.amounts(lines)):
            return column
    raise UnprovedError(f"it disagrees with the key figures on page {key.page}")


def candidate_columns(rows: Sequence[Row], model: Row, is_last_year: bool) -> list[Column]:
    """List the columns that may hold a year's consolidated figures.

    Beside them may stand the parent's, an opening balance, or those of the third quarter alone.
    """
    columns = tables.figure_columns(model)
    if len(columns) == 4 and any(words.QUARTER_COLUMN.search(row.text) for row in _top(rows)):
        return columns[is_last_year::2]
    return columns[1:3] if is_last_year else columns[:1]
