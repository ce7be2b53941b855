"""A grid of text cells, before anything is known about its meaning."""

import re
import unicodedata
from dataclasses import dataclass, replace
from typing import Self

_CONTROL = re.compile(r"\x1b\[[\d;]*m|[\x00-\x1f\x7f]")
_INVISIBLE = re.compile("[\u200b\u200e\u200f\ufeff]")


def tidy(text: str) -> str:
    """Drop outer spaces and invisible marks, and give each accented letter one spelling."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text))
    return " ".join((text if text.isprintable() else _CONTROL.sub(" ", text)).split())


class NumberCell(str):
    """A workbook holds this cell as a number, so its point says nothing of the text cells' mark."""

    __slots__ = ()


@dataclass(frozen=True, slots=True)
class Line:
    number: int
    """Lines are numbered from 1, as in an editor or a spreadsheet."""
    cells: tuple[str, ...]

    def cell(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]


@dataclass(frozen=True)
class Sheet:
    name: str
    lines: list[Line]
    """Blank lines are left out."""
    point_is_usual: bool = True
    """A point is not usual where the file's form suggests a country with decimal commas."""
    separator: str | None = None
    has_formats: bool = False
    """A workbook has formats, so a cell that shows 12% holds 0.12."""
    tab: str = ""
    """The tab is the sheet's name in a workbook."""

    def without_margin(self) -> Self:
        """Drop the empty columns at the left, so that rows start with their labels."""
        margin = 0
        while self.lines and not any(line.cell(margin) for line in self.lines):
            margin += 1
        if not margin:
            return self
        return replace(self, lines=[Line(line.number, line.cells[margin:]) for line in self.lines])
