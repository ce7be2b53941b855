"""A table of figures is found in a sheet by its header and the way that its periods run."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from etl.context import ReadContext
from etl.errors import Ask
from etl.files.sheet import Line, Sheet
from etl.parsing.cells import is_missing
from etl.parsing.numbers import is_number
from etl.parsing.period_headings import read_period_heading
from etl.parsing.phrases import read_phrase
from etl.parsing.table import LINES_SEARCHED, Table
from etl.readers.layouts.grids import SERIAL_DATE, Grid, grid_down, grids_across, periods_across
from etl.readers.layouts.vocabulary import (
    field_of,
    is_one_of,
    mentions,
    names_dates,
)

__all__ = ["Grid", "find_grids", "with_period_settled"]

_LINES_SAMPLED = 12
_YEAR = re.compile(r"(19|20)\d\d")


HeaderRule = Callable[[Sheet, int, ReadContext], list[Grid]]
"""A rule gives the tables that start at a line of a sheet, if it sees any."""


def periods_along_the_top(sheet: Sheet, at: int, context: ReadContext) -> list[Grid]:
    is_header = len(periods_across(sheet.lines[at])) > 1 and _heads_numbers(sheet.lines, at)
    return list(grids_across(sheet, at, context)) if is_header else []


def heading_of_periods(sheet: Sheet, at: int, context: ReadContext) -> list[Grid]:
    header = sheet.lines[at]
    # `Date: 5 May 2024` is a title.
    if len(header.filled) < 2 or any(map(read_period_heading, header.filled)):
        return []
    said = [context.meaning(cell, column=n) for n, cell in enumerate(header.cells, start=1)]
    for column in _dated_columns(sheet.lines[at + 1 : at + 3], any):
        if column < len(said) and _gives_periods(header.cell(column), said[column]):
            return [grid_down(sheet, at, column)]
    for column, cell in enumerate(header.cells):
        if field_of(cell) == "period" and not said[column]:
            return [grid_down(sheet, at, column)]
    return []


def _gives_periods(heading: str, said: str | None) -> bool:
    return said == "period" if said else names_dates(heading)


def periods_with_no_heading(sheet: Sheet, at: int, context: ReadContext) -> list[Grid]:
    """Find a line of data with a period in it, if the lines after it go on likewise."""
    line = sheet.lines[at]
    later = [each for each in sheet.lines[at + 1 : at + 4] if any(map(is_number, each.cells))]
    for column in _dated_columns([line, *later[:1]], all):
        is_first = not any(line.cells[:column])
        goes_on = len(later) > 1 and column in _dated_columns(later, all)
        if (is_first or goes_on) and _dates_a_value(column, [line, *later[:1]]):
            return [_under_nearest_header(sheet, at, column)]
    return []


def _dates_a_value(column: int, lines: list[Line]) -> bool:
    """Say whether a column's periods have a value beside them, and are no amounts themselves."""
    others = filter(None, (*lines[0].cells[:column], *lines[0].cells[column + 1 :]))
    has_value = any(is_number(cell) or is_missing(cell) for cell in others)
    return has_value and not any(SERIAL_DATE.fullmatch(line.cell(column)) for line in lines)


def headings_over_numbers(sheet: Sheet, at: int, context: ReadContext) -> list[Grid]:
    """Find a table that needs no periods, by its first line with two numbers."""
    has_figures = sum(map(is_number, sheet.lines[at].cells)) > 1
    return [_under_nearest_header(sheet, at, None)] if has_figures else []


WITH_PERIODS = (periods_along_the_top, heading_of_periods, periods_with_no_heading)


def find_grids(
    sheet: Sheet, context: ReadContext, rules: Sequence[HeaderRule] = WITH_PERIODS
) -> list[Grid]:
    """Find a sheet's table, or its statements if they are stacked under headers of their own."""
    start = range(min(len(sheet.lines), LINES_SEARCHED))
    for at in start:
        for rule in rules:
            if grids := rule(sheet, at, context):
                return grids
    for at in reversed(start):
        if _is_sparse_header(sheet.lines, at):
            return list(grids_across(sheet, at, context))
    turned = _with_labels_first(sheet)
    return find_grids(turned, context, rules) if turned else []


def _is_sparse_header(lines: list[Line], at: int) -> bool:
    """Say whether a line with one period, or over no numbers yet, looks enough like a header."""
    if not (periods := periods_across(lines[at])):
        return False
    if set(map(field_of, lines[at].cells)) & {"item", "series", "region", "firm"}:
        return True
    is_number_only = all(is_number(lines[at].cell(column)) for column in periods)
    is_first = not any(map(periods_across, lines[:at]))
    return _heads_numbers(lines, at) and (is_first or not is_number_only)


def _with_labels_first(sheet: Sheet) -> Sheet | None:
    """Move the labels to the left, if the periods start in the first column."""
    headers = (line.cells for line in sheet.lines[:LINES_SEARCHED] if len(line.filled) > 1)
    are_periods = [bool(read_period_heading(cell)) for cell in next(headers, ())]
    if all(are_periods) or not are_periods[0]:
        return None
    order = sorted(range(len(are_periods)), key=are_periods.__getitem__)
    lines = [
        Line(line.number, (*map(line.cell, order), *line.cells[len(order) :]))
        if len(line.filled) > 1
        else line
        for line in sheet.lines
    ]
    return None if any(is_number(line.cell(0)) for line in lines) else replace(sheet, lines=lines)


def _dated_columns(lines: Sequence[Line], enough: Callable[[Iterator[object]], bool]) -> list[int]:
    columns = range(max((len(line.cells) for line in lines), default=0))
    return [at for at in columns if enough(read_period_heading(line.cell(at)) for line in lines)]


def _heads_numbers(lines: list[Line], at: int) -> bool:
    """Say whether a line's periods stand over numbers, and not over more years."""
    columns, below = list(periods_across(lines[at])), lines[at + 1 : at + 1 + LINES_SEARCHED]
    under_first = [cell for line in below[:_LINES_SAMPLED] if (cell := line.cell(columns[0]))]
    is_headed = at > 0 and lines[at - 1].cell(columns[0]) and lines[at - 1].cell(columns[-1])
    are_years = under_first and all(map(_YEAR.fullmatch, under_first))
    has_numbers = any(is_number(line.cell(column)) for line in below for column in columns)
    return has_numbers and not (is_headed and are_years)


def _under_nearest_header(sheet: Sheet, first: int, column: int | None) -> Grid:
    """Take the line above the first figures as their header, unless it is one of units."""
    data = sheet.lines[first]
    valued = [at for at, cell in enumerate(data.cells) if cell and at != column]

    def is_heading(at: int) -> bool:
        return at >= 0 and any(map(sheet.lines[at].cell, valued))

    if not is_heading(first - 1):
        lines = [*sheet.lines[:first], Line(0, ("",) * len(data.cells)), *sheet.lines[first:]]
        return grid_down(replace(sheet, lines=lines), first, column)
    has_units = is_heading(first - 2) and _is_unit_row(sheet.lines[first - 1], column)
    return grid_down(sheet, first - 1 - has_units, column)


def _is_unit_row(line: Line, period_column: int | None) -> bool:
    cells = [cell for column, cell in enumerate(line.cells) if cell and column != period_column]
    units = ["".join(read_phrase(cell).units) for cell in cells]
    is_bare = all(len(cell) - len(unit) < 4 for cell, unit in zip(cells, units, strict=True))
    return is_bare and any(units) and not read_period_heading(line.cell(period_column))


def with_period_settled(grid: Grid, context: ReadContext) -> Grid:
    """Choose the column that dates the figures, or ask where several could."""
    if (found := grid.period_column) is None:
        return grid
    table, rivals = grid.table, {}
    sample = [line for line in table.body[:LINES_SEARCHED] if read_period_heading(line.cell(found))]
    for column in _dated_columns(sample, all):
        heading = table.header.cell(column)
        said = context.meaning(heading, column=column + 1)
        if said == "period":
            return replace(grid, period_column=column)
        if said is None and _could_date(heading, {line.cell(column) for line in sample}):
            rivals[column] = heading
    return replace(grid, period_column=_only_period(table, rivals)) if rivals else grid


def _could_date(heading: str, cells: set[str]) -> bool:
    are_dates = len(cells) > 1 and not any(map(is_number, cells))
    return (names_dates(heading) or are_dates) and not mentions("publication_dates", heading)


def _only_period(table: Table, headings: dict[int, str]) -> int:
    finer = {at: text for at, text in headings.items() if not is_one_of("years", text)}
    if "period" in map(field_of, finer.values()):
        headings = finer  # A date says more than the year beside it.
    if len(headings) == 1:
        return min(headings)
    if len(set(headings.values())) == 1 and all(headings.values()):
        return _shared_period(table, list(headings))
    names = [text or str(at + 1) for at, text in headings.items()]
    asks = (Ask("columns", f"{name}=period", hint=f"{name} dates the figures") for name in names)
    raise table.readings(table.header, f"The period could be {' or '.join(names)}.", *asks)


def _shared_period(table: Table, columns: list[int]) -> int:
    """Let tables that stand side by side share one column of periods, if all of theirs agree."""
    for line in table.body:
        if len(set(map(line.cell, columns))) > 1 and any(map(is_number, line.cells)):
            raise table.refusal(
                line,
                "Tables stand side by side here, with different periods. Put one under the other "
                "with a region or firm column, or give each its own file.",
            )
    return columns[0]
