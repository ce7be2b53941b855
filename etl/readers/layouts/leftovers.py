"""Text that no step has understood is asked about, unless it is known to be harmless."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from etl.context import ReadContext
from etl.errors import Ask, InputError
from etl.files.sheet import Line
from etl.parsing.cells import is_missing, words
from etl.parsing.period_headings import ESTIMATE, read_period_heading
from etl.parsing.periods import part_of_year
from etl.parsing.phrases import read_phrase
from etl.parsing.table import Table
from etl.readers.layouts.axes import Grid
from etl.readers.layouts.columns import Column, Columns, Role
from etl.readers.layouts.rows import is_chosen
from etl.readers.layouts.vocabulary import (
    is_known,
    is_one_of,
    length_of,
    mentions,
    own_titles,
    without,
)
from etl.tidy.captions import titles_of
from etl.tidy.figure import Figure

_FEWEST_FOR_REMARKS = 3
# Another step has read any text for which one of these holds.
_UNDERSTOOD: tuple[Callable[[str], object], ...] = (
    is_known,
    read_period_heading,
    part_of_year,
    lambda text: length_of(text) is not None,
    lambda text: is_one_of("whole", text) or is_one_of("monthly", text),
    lambda text: read_phrase(text).units or read_phrase(text).scales,
    lambda text: read_phrase(text).is_constant,
)


@dataclass(frozen=True)
class Leftovers:
    """The leftovers are the text around a table's figures that no step has read."""

    table: Table
    grid: Grid
    columns: Columns
    figures: list[Figure]
    context: ReadContext

    def require_harmless(self) -> None:
        rules = (self._projections, self._part_of_a_firm, self._subheadings, self._columns_of_text)
        for rule in rules if self.figures else ():
            for refusal in rule():
                raise refusal

    @property
    def _lines(self) -> list[Line]:
        return list({figure.line.number: figure.line for figure in self.figures}.values())

    def _projections(self) -> Iterator[InputError]:
        """Refuse a scenario whose past years are unmarked, and so would pass for history."""
        for text in sorted(self._words_of_figures()) if self.context.options.until is None else ():
            if mentions("projections", text):
                problem = f"{text!r} speaks of a projection, and only history is stored."
                first = min(self.figures, key=lambda figure: figure.period).period
                ask = Ask("until", first, "PERIOD", "the last period that is history")
                yield self.table.refusal(self.table.header, problem, ask)

    def _words_of_figures(self) -> set[str]:
        texts = {text for figure in self.figures for text in figure.captions}
        for column in self.columns.of(Role.PART, Role.TEXT):
            texts |= {line.cell(column.index) for line in self._lines}
        if not self._marks_its_estimates():
            texts |= set(own_titles(self.table, self.context))
        return texts | {
            text for text in self.table.header.cells if is_one_of("ends_of_history", text)
        }

    def _marks_its_estimates(self) -> bool:
        marks = self.columns.of(Role.PERIOD, Role.TEXT, Role.PART, Role.CAPTION)
        cells = [cell for column in marks for cell in column.cells]
        return bool(self.columns.of(Role.NO_HISTORY, Role.ESTIMATE_FLAG)) or any(
            period.why_not
            if (period := read_period_heading(cell))
            else re.fullmatch(ESTIMATE, words(cell))
            for cell in cells
        )

    def _part_of_a_firm(self) -> Iterator[InputError]:
        is_of_firms = self.context.options.firm or self.columns.of(Role.FIRM)
        above = titles_of(self.table, self.context, above_only=True) if is_of_firms else []
        if not any(is_one_of("whole", word) for text in above for word in words(text).split()):
            for text in (text for text in above if mentions("parts_of_firms", text)):
                problem = f"{text!r} speaks of a part of a firm, which would pass for the whole."
                ask = Ask("rows", f"{text}=ignore", hint="they are the figures meant")
                yield self.table.refusal(self.table.header, problem, ask)

    def _subheadings(self) -> Iterator[InputError]:
        used = {text for figure in self.figures for text in figure.captions}
        for line in self.grid.subheadings:
            is_waived = self.context.meaning(line.cell(0), line=line.number) == "ignore"
            for text in (cell for cell in line.filled if cell in used and not is_waived):
                if not self._is_harmless(text) and self.context.meaning(text, column=0) is None:
                    ask = Ask("rows", f"{line.number}=ignore", hint="that changes nothing")
                    problem = (
                        f"{text!r} stands under a heading, and may change what its figures are."
                    )
                    yield self.table.refusal(line, problem, ask)

    def _columns_of_text(self) -> Iterator[InputError]:
        lines = self._lines
        for column in self.columns.of(Role.TEXT):
            cells = [cell for line in lines if not is_missing(cell := line.cell(column.index))]
            if self._is_accounted_for(column, cells, len(lines)):
                continue
            for text in (cell for cell in dict.fromkeys(cells) if not self._is_harmless(cell)):
                line = next(line for line in lines if line.cell(column.index) == text)
                problem = f"{column.name} is {text!r}, which may change what the figures are."
                ask = Ask("columns", f"{column.handle}=ignore", hint="it changes nothing")
                yield self.table.refusal(line, problem, ask)

    def _is_accounted_for(self, column: Column, cells: list[str], rows: int) -> bool:
        """Say whether a column is of remarks or names, or only follows a choice of rows."""
        all_differ = len(set(cells)) == rows >= _FEWEST_FOR_REMARKS
        is_remarks = 2 * len(cells) <= rows or (
            all_differ and not is_one_of("kinds", column.heading)
        )
        follows_a_choice = len(set(cells)) == 1 < len(column.cells)
        is_chosen_by = is_chosen(column, self.table, self.context)
        return self._is_of_names(column) or is_remarks or follows_a_choice or is_chosen_by

    def _is_of_names(self, column: Column) -> bool:
        names = self.context.options.firm or self.columns.of(Role.REGION, Role.FIRM, Role.LABEL)
        if names and is_one_of("codes", column.heading):
            return True  # A bare code repeats the name beside it. Alone, it could be a product's.
        is_harmless = is_one_of("harmless_headings", column.heading)
        return is_harmless or column.field in ("region", "firm") or not column.heading

    def _is_harmless(self, text: str) -> bool:
        if any(understands(text) for understands in (*_UNDERSTOOD, self.context.is_region)):
            return True
        options, first = self.context.options, self.figures[0]
        said = [options.series, options.firm, first.quantity, first.owner, *first.captions[:1]]
        own = words(" ".join(each for each in said if each and each != text)).split()
        left = without(text, "harmless", "averages", "extremes")
        return all(
            word.isdecimal() or word in own or word.removesuffix("s") in own for word in left
        )
