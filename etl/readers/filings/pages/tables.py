"""Finding lines, columns, headings and units among rows."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from etl.readers.filings import words
from etl.readers.filings.pages.amounts import Amount, UnprovedError
from etl.readers.filings.pages.rows import Cell, Row


@dataclass(frozen=True)
class Column:
    """A column, known by its cell in one row."""

    model: Row
    index: int
    scale: int = 1
    """Yuan to the printed unit."""

    def cell(self, row: Row) -> Cell | None:
        if row.is_ruled and self.model.is_ruled and len(row.cells) == len(self.model.cells):
            return row.cells[self.index]
        own = self.model.cells[self.index]
        return max(
            (cell for cell in row.cells[1:] if cell.overlap(own) > 1), key=own.overlap, default=None
        )

    def amount(self, row: Row | None) -> Amount | None:
        cell = self.cell(row) if row else None
        return cell.amount.times(self.scale) if cell and cell.amount else None

    def amounts(self, rows: Sequence[Row]) -> list[Amount | None]:
        return [self.amount(row) for row in rows]

    def heading(self, headings: Sequence[Row]) -> str:
        return "".join(cell.text for row in headings if (cell := self.cell(row)))

    def scaled(self, scale: int) -> "Column":
        return replace(self, scale=scale)


def columns_of(row: Row) -> list[Column]:
    """List a row's columns after its label, blank or not."""
    return [Column(row, index) for index in range(1, len(row.cells))]


def figure_columns(row: Row) -> list[Column]:
    return [column for column in columns_of(row) if column.amount(row)]


def position_of(rows: Sequence[Row], label: re.Pattern[str]) -> int | None:
    """Find the first line with this label and a figure."""
    return next(
        (at for at, row in enumerate(rows) if row.has_figures and row.is_called(label)), None
    )


def line(rows: Sequence[Row], label: re.Pattern[str]) -> Row | None:
    at = position_of(rows, label)
    return None if at is None else rows[at]


def required_position(rows: Sequence[Row], label: re.Pattern[str], name: str) -> int:
    at = position_of(rows, label)
    if at is None:
        raise UnprovedError(f"its line for {name} could not be read")
    return at


def headings_above(rows: Sequence[Row], position: int) -> list[Row]:
    """Find the nearest run of heading rows above a row, within its table."""
    found: list[Row] = []
    for row in reversed(rows[:position]):
        if (rows[position].is_ruled and not row.is_ruled) or (found and not row.is_heading):
            break
        if row.is_heading:
            found.insert(0, row)
    return found


def column_headed(
    row: Row, headings: Sequence[Row], *names: re.Pattern[str], is_change: bool = False
) -> Column | None:
    """Find the first column whose heading has all these names."""
    for column in columns_of(row):
        heading = column.heading(headings)
        is_named = all(name.search(heading) for name in names)
        if is_named and is_change == bool(words.CHANGE.search(heading)):
            return column
    return None


def declared_scale(rows: Sequence[Row], position: int) -> int | None:
    """Read the unit in a row's label, or else the last one that is declared above it."""
    above = [row.text for row in reversed(rows[:position]) if not row.has_figures]
    for text in (rows[position].cells[0].text, *above):
        if words.FOREIGN_CURRENCY.search(text):
            raise UnprovedError("it is not in yuan")
        if unit := words.UNIT.search(text):
            return words.YUAN_PER_UNIT[unit["unit"]]
    return None


def main_lines(rows: Sequence[Row]) -> list[Row]:
    """Keep the lines that count towards a total: not those that break another down."""
    kept: list[Row] = []
    parts = None
    for row in rows:
        opens_block = row.is_called(words.REVENUE) or row.is_called(words.COGS)
        is_part = (row.is_of_which and not opens_block) or (parts and row.is_called(parts))
        if not is_part and row.has_figures and row.label != words.SUBTOTAL:
            kept.append(row)
            parts = next((each for of, each in words.PARTS.items() if row.is_called(of)), None)
    return kept


def is_total(row: Row) -> bool:
    """Say whether a row is called a total, or is only figures, as some auditors print one."""
    is_bare = row.has_figures and all(cell.amount or cell.is_nil for cell in row.cells)
    return is_bare or row.is_called(words.TOTAL)


def first_table(section: Sequence[Row]) -> list[Row]:
    """Cut a section at the end of its first table of figures."""
    start = next((at for at, row in enumerate(section) if row.has_figures and at), None)
    if start is None:
        return list(section)
    for at in range(start, len(section)):
        row = section[at]
        if is_total(row):
            return list(section[: at + 1])
        is_text = not row.is_ruled and not row.has_figures and not row.is_heading
        if is_text and (section[start].is_ruled or words.LABEL_PREFIX.match(row.text)):
            return list(section[:at])
    return list(section)
