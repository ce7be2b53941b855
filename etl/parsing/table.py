"""A sheet's header and body, without the titles above them or the footnotes below."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Self

from etl.errors import CellError, InputError
from etl.files.sheet import Line, Sheet
from etl.parsing.cells import slug
from etl.parsing.numbers import is_number

_LINES_SEARCHED = 50
_NOTE_STARTS = ("source:", "sources:", "note:", "notes:", "*")


@dataclass(frozen=True)
class Table:
    sheet: Sheet
    header: Line
    body: list[Line]
    titles: list[Line]
    footnotes: list[Line]

    @classmethod
    def find(
        cls, sheet: Sheet, is_header: Callable[[Line], bool], *, strict: bool = True
    ) -> Self | None:
        """The table under the first line that `is_header` accepts."""
        for position, header in enumerate(sheet.lines[:_LINES_SEARCHED]):
            if is_header(header):
                body = [
                    line
                    for line in sheet.lines[position + 1 :]
                    # Files joined end to end repeat their header.
                    if line.cells != header.cells and not line.cells[0].startswith("# ")
                ]
                end = len(body)
                while end and _is_footnote(body[end - 1]):
                    end -= 1
                table = cls(sheet, header, body[:end], sheet.lines[:position], body[end:])
                if strict:
                    table.refuse_overflow()
                    table.refuse_labelled_blocks()
                return table
        return None

    def with_one_period_column(self) -> Self:
        """`Year` and `Quarter`, or `Year` and `Month`, joined into one column."""
        at = {slug(heading): column for column, heading in enumerate(self.header.cells)}
        part = next((name for name in ("quarter", "month") if name in at), None)
        if "year" not in at or part is None:
            return self

        def joined(line: Line) -> Line:
            cells, text = list(line.cells), line.cell(at[part])
            if text and line.cell(at["year"]) and line is not self.header:
                cells[at["year"]] += f" {part[0]}{text}" if text.isdecimal() else f" {text}"
            if text:
                cells[at[part]] = ""
            return Line(line.number, tuple(cells))

        return replace(self, header=joined(self.header), body=list(map(joined, self.body)))

    def columns(self, names: Mapping[str, str]) -> dict[str, int]:
        """The position of each field, given the headings that name it."""
        found: dict[str, int] = {}
        for position, heading in enumerate(self.header.cells):
            if field := names.get(slug(heading)):
                if field in found:
                    first = self.header.cells[found[field]]
                    problem = f"Both {first!r} and {heading!r} give the {field}. Remove one."
                    raise self.refusal(self.header, problem)
                found[field] = position
        return found

    def refusal(self, line: Line | None, problem: str) -> InputError:
        return InputError(self.sheet.name, line.number if line else None, problem)

    @contextmanager
    def at(self, line: Line) -> Iterator[None]:
        """Give any cell's error inside the block its file and line."""
        try:
            yield
        except CellError as error:
            raise self.refusal(line, str(error)) from None

    def refuse_overflow(self) -> None:
        width = max(position for position, cell in enumerate(self.header.cells) if cell) + 1
        for line in self.body:
            if any(line.cells[width:]):
                raise self.refusal(
                    line,
                    f"There are more cells than the header's {width}. Put quotation marks around "
                    "a value that holds the separator, such as a decimal comma.",
                )

    def refuse_labelled_blocks(self) -> None:
        """`India`, a table, `China`, a table: the labels would be lost, and the rows mixed."""
        titles = [title.cells for title in self.titles]
        for label, line in pairwise(self.sheet.lines[len(titles) :]):
            if line.cells == self.header.cells and len(label.filled) == 1:
                text = label.filled[0].lower()
                if label.cells not in titles and not text.startswith((*_NOTE_STARTS, "# ")):
                    raise self.refusal(
                        label,
                        f"A second table starts here, under {label.filled[0]!r}. Make them one "
                        "table with a region or firm column, or give each its own file.",
                    )


def _is_footnote(line: Line) -> bool:
    first, *others = line.filled
    if first.lower().startswith(_NOTE_STARTS):
        return True
    if slug(first) in ("total", "sum", "average", "mean", "grand_total"):
        return True
    return not others and not is_number(first)
