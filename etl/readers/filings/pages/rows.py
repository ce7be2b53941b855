"""The rows of a page, from a ruled table or a line of text, and the joining of broken ones."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

from etl.readers.filings import words
from etl.readers.filings.pages.amounts import Amount, parse_amount

FOOTNOTE_MARKS = re.compile(r"[¹²³⁰-⁹①-⑳]")
WHOLE_FIGURE = re.compile(r"\(?-?\d{1,3}(,\d{3})+\.\d\d\)?")


def plain(text: str) -> str:
    """Give text the form that the patterns in `words` expect."""
    return "".join(unicodedata.normalize("NFKC", FOOTNOTE_MARKS.sub("", text)).split())


@dataclass(frozen=True)
class Cell:
    """A ruled cell, or a run of text, and where it lies across the page."""

    printed: str
    left: float
    right: float

    @cached_property
    def text(self) -> str:
        return plain(self.printed)

    @cached_property
    def amount(self) -> Amount | None:
        return parse_amount(self.text)

    @property
    def is_nil(self) -> bool:
        return bool(words.NIL.fullmatch(self.text))

    def overlap(self, other: "Cell") -> float:
        return min(self.right, other.right) - max(self.left, other.left)


@dataclass(frozen=True)
class Row:
    """A row of cells. The first is its label, which may be empty."""

    cells: tuple[Cell, ...]
    page: int
    is_ruled: bool

    @cached_property
    def text(self) -> str:
        return "".join(cell.text for cell in self.cells)

    @cached_property
    def label(self) -> str:
        """The first cell, without its numbering, its "add:" or "of which:", and its remarks."""
        return words.REMARK.sub("", words.LABEL_PREFIX.sub("", self.cells[0].text))

    @property
    def has_figures(self) -> bool:
        return any(cell.amount and not words.YEAR.fullmatch(cell.text) for cell in self.cells[1:])

    @property
    def is_heading(self) -> bool:
        """Whether it names columns. A line with only a note's number does not."""
        return not self.has_figures and any(
            not cell.is_nil and (words.YEAR.match(cell.text) or not _is_note_number(cell))
            for cell in self.cells[1:]
        )

    @property
    def is_of_which(self) -> bool:
        return self.cells[0].text.lstrip("(").startswith(words.OF_WHICH)

    def is_called(self, label: re.Pattern[str]) -> bool:
        return bool(label.fullmatch(self.label))

    def is_titled(self, title: re.Pattern[str]) -> bool:
        return bool(title.fullmatch(self.text) or title.fullmatch(self.cells[0].text))


def _is_note_number(cell: Cell) -> bool:
    return bool(words.NOTE_NUMBER.fullmatch(cell.text))


def mended(rows: Iterable[Row]) -> list[Row]:
    """Join the rows that a page break or a wrapped label has cut in two."""
    whole: list[Row] = []
    for row in rows:
        if whole and _has_rest_of_figures(whole[-1], row):
            pairs = zip(whole[-1].cells, row.cells, strict=True)
            whole[-1] = replace(whole[-1], cells=tuple(_joined(*pair) for pair in pairs))
        elif whole and _has_rest_of_label(whole[-1], row):
            figures = row if row.has_figures else whole[-1]
            label = _joined(whole[-1].cells[0], row.cells[0])
            whole[-1] = replace(figures, cells=(label, *figures.cells[1:]))
        else:
            whole.append(row)
    return whole


def _joined(first: Cell, second: Cell) -> Cell:
    return replace(first, printed=first.printed + second.printed)


def _has_rest_of_figures(above: Row, row: Row) -> bool:
    if above.page == row.page or not row.is_ruled or len(above.cells) != len(row.cells):
        return False
    return any(
        start.text and rest.text and WHOLE_FIGURE.fullmatch(start.text + rest.text)
        for start, rest in zip(above.cells[1:], row.cells[1:], strict=True)
        if not start.is_nil
    )


def _has_rest_of_label(above: Row, row: Row) -> bool:
    is_ruled_apart = above.page == row.page and (above.is_ruled or row.is_ruled)
    if is_ruled_apart or (above.has_figures and row.has_figures):
        return False
    if above.is_heading or row.is_heading or not above.label:
        return False
    start, rest = above.cells[0].text, row.cells[0].text
    if not rest:
        return row.has_figures
    is_bracket_open = start.count("(") > start.count(")") and rest.count(")") > rest.count("(")
    return is_bracket_open or any(each.startswith(above.label + rest) for each in words.LONG_LABELS)
