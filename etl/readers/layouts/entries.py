"""Each value of a table is given its label, its period and the words that apply to it."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

from etl.context import ReadContext
from etl.errors import Ask
from etl.files.sheet import Line
from etl.parsing.cells import is_missing, slug
from etl.parsing.numbers import is_number
from etl.parsing.period_headings import PeriodHeading, read_period_heading
from etl.parsing.periods import part_of_year
from etl.parsing.phrases import CHANGE, read_phrase
from etl.parsing.places import place_of_code
from etl.readers.layouts.axes import Grid
from etl.readers.layouts.columns import Column, Columns, Role
from etl.readers.layouts.vocabulary import is_known, is_one_of, length_of, mentions
from etl.tidy.figure import Figure


@dataclass(frozen=True, slots=True)
class Entry:
    """An entry is a value whose quantity is still its label, as the file has it."""

    figure: Figure
    column: Column
    is_row: bool
    """The label is the row's if this holds, and otherwise the column's."""
    sections: tuple[str, ...] = ()
    """The sections are the headings among the rows above the value, nearest first."""

    def said(self, context: ReadContext) -> str | None:
        """Give what the user has said of its label."""
        if self.is_row:
            return context.meaning(self.figure.quantity, line=self.figure.line.number)
        return None if self.column.period else self.column.said

    def naming(self, meaning: str, blank: str = "", hint: str = "") -> Ask:
        """Make the option that gives its label a meaning, or with none only picks it."""
        name = self.figure.quantity if self.is_row else self.column.handle
        value, shown = (f"{name}={each}".removesuffix("=") for each in (meaning, blank))
        return Ask("rows" if self.is_row else "columns", value, shown if blank else None, hint)


class _Lines:
    """This reader of a table's lines looks each role's column up once."""

    def __init__(self, grid: Grid, columns: Columns, context: ReadContext) -> None:
        self.grid, self.context = grid, context
        self.at = {role: columns.at(role) for role in Role}
        self.values, self.captions = columns.of(Role.VALUES), columns.of(Role.CAPTION)
        self.lengths, self.has_value_field = columns.of(Role.LENGTH), columns.has_field("value")

    def cell(self, line: Line, role: Role) -> str:
        return line.cell(self.at[role])

    def figures(self, line: Line) -> list[str]:
        return [line.cell(column.index) for column in self.values]

    def is_section_heading(self, line: Line) -> bool:
        return bool(self.grid.periods) and len(line.filled) == 1 and not any(self.figures(line))

    def why_not(self, line: Line, section: str) -> str:
        """Say why a line is left out, if it is."""
        if self.context.options.rows and self.context.meaning("", line=line.number) == "ignore":
            return "as asked"
        period = read_period_heading(self.cell(line, Role.PERIOD))
        if not period and self._is_note(line):
            return "as notes or totals"
        if _is_relative(section) and self._is_bare(line):
            return f"as under {section!r}"
        return period.why_not if period else ""

    def _is_note(self, line: Line) -> bool:
        has_numbers = any(map(is_number, self.figures(line)))
        if not self.grid.periods:
            return is_one_of("totals", line.filled[0]) or not (has_numbers or self.has_value_field)
        is_text = not has_numbers and not all(map(is_missing, self.figures(line)))
        return is_text and not is_known(self.cell(line, Role.LABEL))

    def _is_bare(self, line: Line) -> bool:
        """Say whether a row has no unit and no meaning of its own, and so takes its section's."""
        label = self.cell(line, Role.LABEL)
        has_unit = self.cell(line, Role.UNIT) or read_phrase(label).units
        has_sign = "%" in "".join(self.figures(line))
        return not (has_unit or has_sign or self.context.meaning(label, line=line.number))

    def entries(self, line: Line, sections: tuple[str, ...]) -> Iterator[Entry]:
        shared = [line.cell(column.index) for column in self.captions]
        shared += filter(_speaks_of_money, sections[:1])
        is_row, owner = self.at[Role.LABEL] is not None, self._owner(line)
        for column in self.values:
            heading = "" if column.period else column.heading
            period = column.period or self._period_down(line)
            captions = (heading if is_row else "", period.unit, *column.captions, *shared)
            figure = Figure(
                line,
                owner or self._block_region(column),
                self.cell(line, Role.LABEL) if is_row else heading,
                period.text,
                line.cell(column.index),
                self.cell(line, Role.UNIT),
                self.cell(line, Role.PRICE_YEAR),
                self.cell(line, Role.SOURCE),
                months=self._length(line, period),
                captions=tuple(filter(None, captions)),
            )
            yield Entry(figure, column, is_row, sections)

    def _owner(self, line: Line) -> str:
        region = self.cell(line, Role.REGION)
        if len(region) == 2 and slug(self.cell(self.grid.table.header, Role.REGION)) == "geo":
            region = place_of_code(region)
        return self.cell(line, Role.FIRM) or region

    def _block_region(self, column: Column) -> str:
        is_market = column.period and not self.context.options.firm
        return next(filter(self.context.is_region, column.captions), "") if is_market else ""

    def _length(self, line: Line, period: PeriodHeading) -> int | None:
        for column in self.lengths:
            text = line.cell(column.index)
            if (months := length_of(text)) is not None:
                return months
            if text and not part_of_year(text) and not is_one_of("monthly", text):
                problem = f"{text!r} is no length of period. Write 3, 6, 9 or 12 months."
                ask = Ask("columns", f"{column.handle}=ignore", hint="the dates say enough")
                raise self.grid.table.refusal(line, problem, ask)
        return period.months

    def _period_down(self, line: Line) -> PeriodHeading:
        text = self.cell(line, Role.PERIOD)
        period = read_period_heading(text) or PeriodHeading(text)
        lengths = (line.cell(each.index) for each in self.lengths if period.text.isdecimal())
        part = self.cell(line, Role.PART_OF_YEAR) or next(filter(part_of_year, lengths), "")
        if not part or is_one_of("whole_year", part):
            return period
        if re.search(r"\d\D+\d+\D+\d", period.text):  # Beside a whole date, it is only the length.
            return replace(period, months=None if is_number(part) else length_of(part))
        if is_number(part):
            part = self.cell(self.grid.table.header, Role.PART_OF_YEAR)[0] + part.removesuffix(".0")
        return replace(period, text=f"{_bare_year(period.text)} {part}")


def entries_of(
    grid: Grid, columns: Columns, lines: list[Line], context: ReadContext
) -> list[Entry]:
    reader, entries = _Lines(grid, columns, context), list[Entry]()
    sections, skipped = tuple[str, ...](), defaultdict(list)
    for line in lines:
        if reader.is_section_heading(line):
            is_waived = context.meaning(line.filled[0], line=line.number) == "ignore"
            sections = sections if is_waived else (line.filled[0], *sections)
        elif why := reader.why_not(line, sections[0] if sections else ""):
            skipped[why].append(f"line {line.number} ({line.filled[0][:40]})")
        else:
            entries += reader.entries(line, sections)
    for why, names in skipped.items():
        context.leave_out(why, names)
    return list(_with_parts_of_years(entries, context))


def _is_relative(section: str) -> bool:
    return "%" in section or mentions("relative", section) or bool(CHANGE.search(section.lower()))


def _speaks_of_money(text: str) -> bool:
    phrase = read_phrase(text)
    return bool(phrase.units or phrase.scales or phrase.unclear_scale or phrase.is_constant)


def _bare_year(text: str) -> str:
    return re.sub(r"(?<=\d{4})(\.0|[^\x00-\x7f]+)$", "", text)


def _with_parts_of_years(entries: list[Entry], context: ReadContext) -> Iterator[Entry]:
    """Join each label to its period, where one axis is years and the other months or quarters."""
    labels = {each.figure.quantity for each in entries}
    if not (parts := _parts_named(labels)):
        yield from entries
        return
    context.leave_out("as no month or quarter", sorted(labels - parts.keys()))
    for entry in entries:
        if entry.figure.quantity in parts:
            period = _bare_year(entry.figure.period) + parts[entry.figure.quantity]
            yield replace(entry, figure=replace(entry.figure, quantity="", period=period))


def _parts_named(labels: set[str]) -> dict[str, str]:
    """Give the part of a year that each label names, if several do. Months displace halves."""
    parts = {label: part for label in labels if (part := part_of_year(label))}
    if len(parts) < 2:
        return {}
    if any(part.startswith("-") for part in parts.values()):
        parts = {label: part for label, part in parts.items() if not part.startswith("H")}
    return parts | {label: "" for label in labels if is_one_of("whole_year", label)}
