"""The rows around a table's header give its periods and the captions of its columns."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import filterfalse, pairwise, takewhile

from etl.context import ReadContext
from etl.files.sheet import Line, Sheet
from etl.parsing.cells import is_missing
from etl.parsing.numbers import is_number
from etl.parsing.period_headings import PeriodHeading, PeriodKind, read_period_heading
from etl.parsing.periods import part_of_year
from etl.parsing.table import Table
from etl.parsing.units import parse_unit
from etl.readers.layouts.vocabulary import (
    field_of,
    is_known,
    is_one_of,
    length_of,
    mentions,
    names_dates,
)
from etl.tidy.statement_lines import statement_named

_HEADING_ROWS = 4
SERIAL_DATE = re.compile(r"\d{5,6}([.,]\d+)?|\d{4}\.\d*[1-9]\d*|\d{8}")
_WHOLE_DATE = re.compile(r"\d\D+\d+\D+\d|[^\W\d]{3}.*\d\d|\d{8}")


@dataclass(frozen=True)
class Grid:
    """A grid is a table whose periods have been found."""

    table: Table
    period_column: int | None = None
    """This column holds the periods, if they run down the side."""
    periods: dict[int, PeriodHeading] = field(default_factory=dict)
    """Each column maps to its period, if they run along the top."""
    captions: dict[int, tuple[str, ...]] = field(default_factory=dict)
    """The captions are the cells under and over each column's heading."""
    subheadings: Sequence[Line] = ()
    """These rows under the header are headings too."""


def periods_across(line: Line) -> dict[int, PeriodHeading]:
    """Read a line's periods, if they leave room for labels and it has no other number."""
    periods = {}
    for column, cell in enumerate(line.cells):
        period = read_period_heading(cell)
        if period and column > 0:
            periods[column] = period
        elif is_number(cell) or (period and not parse_unit(cell)):  # `2020 USD` is a unit.
            return {}
    return {} if all(each.kind is PeriodKind.TRAILING for each in periods.values()) else periods


def grid_down(sheet: Sheet, at: int, column: int | None) -> Grid:
    """Read the table under a line, whose periods, if it has any, are in one column."""
    header, body = sheet.lines[at], sheet.lines[at + 1 :]
    unders = list(takewhile(lambda line: _is_all_words(line, column), body[:_HEADING_ROWS]))
    table = Table.under(sheet, header, sheet.lines[:at], body[len(unders) :])
    if header.number:
        table.refuse_overflow()
        table.refuse_labelled_blocks()
    width = max(len(line.cells) for line in (header, *unders))
    overs = [_spread(line, (column or 0) + 1, width) for line in table.titles[-2:]]
    around = [*unders, *reversed(overs)]
    captions = {at: _cells_at(at, around) for at in range(width)}
    return Grid(table, column, captions=captions, subheadings=unders)


def _is_all_words(line: Line, period_column: int | None) -> bool:
    cells = [cell for at, cell in enumerate(line.cells) if cell and at != period_column]
    is_dated = read_period_heading(line.cell(period_column))
    return bool(cells) and not is_dated and not any(map(is_number, cells))


def _cells_at(column: int, lines: Sequence[Line]) -> tuple[str, ...]:
    return tuple(line.cell(column) for line in lines if line.cell(column))


def grids_across(sheet: Sheet, first: int, context: ReadContext) -> Iterator[Grid]:
    """Read the table under a line of periods, and each one that is stacked below it."""
    lines = sheet.lines
    later = range(first + 1, len(lines))
    headers = [first, *(at for at in later if _heads_another(lines[at], lines[first]))]
    starts = [0]
    for before, at in pairwise(headers):
        while at - 1 > before and not any(map(is_number, lines[at - 1].cells)):
            at -= 1
        starts.append(at)
    for start, at, end in zip(starts, headers, [*starts[1:], len(lines)], strict=True):
        # The first titles may give the unit of all.
        titles = lines[start:at] + (lines[:first] if start else [])
        table = Table.under(sheet, lines[at], titles, lines[at + 1 : end])
        yield _across(table, lines[start:at][-2:], context)


def _heads_another(line: Line, first_header: Line) -> bool:
    columns = periods_across(first_header)
    labels = line.cells[: min(columns)]
    is_corner = labels == first_header.cells[: min(columns)] or not any(labels)
    return (
        bool(is_corner or statement_named(" ".join(labels)))
        and len(periods_across(line)) >= min(2, len(columns))
        and len(set(line.filled)) == len(line.filled)
        and not any(map(SERIAL_DATE.fullmatch, line.filled))
    )


def _across(table: Table, above: list[Line], context: ReadContext) -> Grid:
    header, first = table.header, min(periods_across(table.header))
    found = list(_subheadings(table.body, first))
    table = replace(table, body=[line for line in table.body if line not in found])
    if not found:
        table.refuse_overflow()
    unders = [line for line in found if not _is_waived(line, context)]
    width = max(len(line.cells) for line in (header, *unders))
    merged, *overs = (_spread(line, first, width) for line in (header, *above))
    periods, captions = {}, {}
    for column in range(first, width):
        below = tuple(filterfalse(is_missing, _cells_at(column, unders)))
        over = _cells_at(column, overs)
        captions[column] = (*below, *reversed(over))
        if period := _period((merged if below else header).cell(column), over, below):
            periods[column] = period
    return Grid(table, periods=periods, captions=captions, subheadings=unders)


def _subheadings(body: list[Line], first: int) -> Iterator[Line]:
    """Yield the rows of text above the first figures, and any row of dates, units or lengths."""
    is_at_top = True
    for line in body:
        label = " ".join(filter(None, line.cells[:first]))
        cells = list(filterfalse(is_missing, line.cells[first:]))
        is_dating = is_one_of("qualifiers.length", label) or names_dates(label)
        if is_dating or _is_caption_row(label, cells, is_at_top):
            yield line
        elif cells:
            is_at_top = False


def _is_caption_row(label: str, cells: list[str], is_at_top: bool) -> bool:
    if not cells or any(map(is_number, cells)) or is_known(label):
        return False
    return is_at_top or field_of(label) == "unit" or is_one_of("qualifiers.caption", label)


def _is_waived(subheading: Line, context: ReadContext) -> bool:
    label = subheading.cell(0)
    is_harmless = is_one_of("harmless_headings", label) or mentions("publication_dates", label)
    return is_harmless or context.meaning(label, line=subheading.number) == "ignore"


def _period(heading: str, over: Sequence[str], below: Sequence[str]) -> PeriodHeading | None:
    """Complete a heading with the part of a year, the date or the length that stands under it."""
    others, months = [], None
    for text in below:
        if (part := part_of_year(text)) is not None and not _WHOLE_DATE.search(heading):
            heading += part
        elif _WHOLE_DATE.search(text) and read_period_heading(text):
            heading = text
        elif (length := length_of(text)) is not None:
            months = length
        else:
            others.append(text)
    period = _period_amid(heading, over, others)
    return replace(period, months=months) if period and months is not None else period


def _period_amid(heading: str, over: Sequence[str], below: Sequence[str]) -> PeriodHeading | None:
    """Read a heading with as many of the words over and under it as make sense."""
    befores, afters = (" ".join(over), *over[-1:], ""), (" ".join(below), *below, "")
    tries = (f"{before} {heading} {after}".strip() for before in befores for after in afters)
    return next(filter(None, map(read_period_heading, tries)), None) if heading else None


def _spread(line: Line, first: int, width: int) -> Line:
    """Repeat each merged cell over the empty ones to its right."""
    cells = [""] * first
    for column in range(first, width):
        cells.append(line.cell(column) or (cells[-1] if cells else ""))
    return Line(line.number, tuple(cells))
