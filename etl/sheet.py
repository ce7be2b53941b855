"""A grid of text cells, before anything is known about its meaning."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Line:
    number: int
    """As an editor or a spreadsheet counts, from 1."""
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
    """False where the file's form suggests a country that writes decimal commas."""
    separator: str | None = None
    has_formats: bool = False
    """True for a workbook, where a cell that shows 12% holds 0.12."""
