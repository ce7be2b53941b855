"""A sheet's header and body, without the titles above them or the footnotes below."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Self

from etl.errors import Ask, CellError, InputError, ReadingsError
from etl.files.sheet import Line, Sheet
from etl.parsing.cells import slug
from etl.parsing.numbers import is_number
from etl.parsing.periods import is_moment
from etl.words import listed

LINES_SEARCHED = 50
_NOTE_STARTS, _TOTALS = listed("cells.note_starts"), listed("cells.totals")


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
        """Find the table under the first line that `is_header` accepts."""
        for position, header in enumerate(sheet.lines[:LINES_SEARCHED]):
            if is_header(header):
                table = cls.under(
                    sheet, header, sheet.lines[:position], sheet.lines[position + 1 :]
                )
                if strict:
                    table.refuse_overflow()
                    table.refuse_labelled_blocks()
                return table
        return None

    @classmethod
    def under(cls, sheet: Sheet, header: Line, titles: list[Line], lines: list[Line]) -> Self:
        # Files joined end to end repeat their header.
        body = [line for line in lines if line.cells != header.cells]
        comments = [line for line in body if line.cells[0].startswith("# ")]
        if comments:
            body = [line for line in body if not line.cells[0].startswith("# ")]
        end = len(body)
        while end and _is_footnote(body[end - 1]):
            end -= 1
        return cls(sheet, header, body[:end], titles, comments + body[end:])

    def with_one_period_column(self) -> Self:
        """Join `Year` and `Quarter`, or `Year` and `Month`, into one column."""
        at = {slug(heading): column for column, heading in enumerate(self.header.cells)}
        part = next(filter(at.__contains__, ("quarter", "month", "period")), None)
        if "year" not in at or part is None:
            return self
        if any(is_moment(line.cell(at[part])) for line in self.body[:LINES_SEARCHED]):
            return self

        def joined(line: Line) -> Line:
            cells, text = list(line.cells), line.cell(at[part])
            if not text:
                return line
            if line.cell(at["year"]) and line is not self.header:
                cells[at["year"]] += f" {part[0]}{text}" if text.isdecimal() else f" {text}"
            cells[at[part]] = ""
            return Line(line.number, tuple(cells))

        return replace(self, header=joined(self.header), body=list(map(joined, self.body)))

    def columns(self, names: Mapping[str, str]) -> dict[str, int]:
        """Find the position of each field, given the headings that name it."""
        found: dict[str, int] = {}
        for position, heading in enumerate(self.header.cells):
            if field := names.get(slug(heading)):
                if field in found:
                    first = self.header.cells[found[field]]
                    problem = f"Both {first!r} and {heading!r} give the {field}. Remove one."
                    raise self.refusal(self.header, problem)
                found[field] = position
        return found

    def refusal(self, line: Line | None, problem: str, *asks: Ask) -> InputError:
        return InputError(self.sheet.name, line.number if line else None, problem, *asks)

    def readings(self, line: Line, problem: str, *asks: Ask) -> InputError:
        """Make the question between several readings, each of which is an option."""
        return ReadingsError(self.sheet.name, line.number, problem, *asks)

    @contextmanager
    def at(self, line: Line) -> Iterator[None]:
        """Give any cell's error inside the block its file and line."""
        try:
            yield
        except CellError as error:
            raise error.in_file(self.sheet.name, line.number) from None

    def refuse_overflow(self) -> None:
        """A number past the header may be the end of one with a decimal comma."""
        width = max((at for at, cell in enumerate(self.header.cells) if cell), default=-1) + 1
        for line in self.body if self.sheet.separator and width else ():
            beyond = line.cells[len(self.header.cells) :]
            if any(map(is_number, line.cells[width:])) or any(beyond):
                raise self.refusal(
                    line,
                    f"There are more cells than the header's {width}. Put quotation marks around "
                    "a value that holds the separator, such as a decimal comma.",
                )

    def refuse_labelled_blocks(self) -> None:
        """Refuse tables that each stand under a label, such as `India`, since they would mix."""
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
    if first.lower().startswith(_NOTE_STARTS) or slug(first) in _TOTALS:
        return True
    return not (others or is_number(first) or is_moment(first))
