"""Finding a table of figures in a sheet: its header, and which way its periods run."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from etl.context import ReadContext
from etl.errors import Ask
from etl.files.sheet import Line, Sheet
from etl.parsing.cells import is_missing
from etl.parsing.numbers import is_number
from etl.parsing.period_headings import PeriodHeading, PeriodKind, read_period_heading
from etl.parsing.periods import part_of_year
from etl.parsing.phrases import read_phrase
from etl.parsing.table import LINES_SEARCHED, Table
from etl.parsing.units import parse_unit
from etl.readers.layouts.vocabulary import field_of, is_known, is_one_of, length_of, mentions
from etl.tidy.statement_lines import statement_named

_LINES_SAMPLED = 12
_SERIAL_DATE = re.compile(r"\d{5,6}([.,]\d+)?|\d{4}\.\d*[1-9]\d*|\d{8}")
_WHOLE_DATE = re.compile(r"\d\D+\d+\D+\d|[^\W\d]{3}.*\d\d|\d{8}")


@dataclass(frozen=True)
class Grid:
    """A table, and where its periods are."""

    table: Table
    period_column: int | None = None
    """The column of periods, if they run down the side."""
    periods: dict[int, PeriodHeading] = field(default_factory=dict)
    """The period of each column, if they run along the top."""
    captions: dict[int, tuple[str, ...]] = field(default_factory=dict)
    """The cells under and over each column's heading."""
    subheadings: Sequence[Line] = ()
    """The rows under the header that are headings too."""


HeaderRule = Callable[[Sheet, int, ReadContext], list[Grid]]
"""A rule gives the tables that start at a line of a sheet, if it sees any."""


def periods_along_the_top(sheet: Sheet, at: int, context: ReadContext) -> list[Grid]:
    is_header = len(_periods_across(sheet.lines[at])) > 1 and _heads_numbers(sheet.lines, at)
    return list(_stacked(sheet, at, context)) if is_header else []


def heading_of_periods(sheet: Sheet, at: int, context: ReadContext) -> list[Grid]:
    header = sheet.lines[at]
    # `Date: 5 May 2024` is a title.
    if len(header.filled) < 2 or any(map(read_period_heading, header.filled)):
        return []
    dated = _dated_columns(sheet.lines[at + 1 : at + 3], any)
    named = []
    for column, cell in enumerate(header.cells):
        if said := context.meaning(cell, column=column + 1):
            named += [column] if said == "period" and column in dated else []
        elif field_of(cell) == "period" or (is_one_of("dates", cell) and column in dated):
            named.append(column)
    named.sort(key=lambda column: column not in dated)
    return [_down(sheet, at, named[0])] if named else []


def periods_with_no_heading(sheet: Sheet, at: int, context: ReadContext) -> list[Grid]:
    """Find a line of data with a period in it, if the lines after it go on likewise."""
    line = sheet.lines[at]
    later = [each for each in sheet.lines[at + 1 : at + 4] if any(map(is_number, each.cells))]
    for column in _dated_columns([line, *later[:1]], all):
        others = (*line.cells[:column], *line.cells[column + 1 :])
        has_value = any(is_number(other) or (other and is_missing(other)) for other in others)
        is_serial = any(_SERIAL_DATE.fullmatch(each.cell(column)) for each in (line, *later[:1]))
        is_first = not any(line.cells[:column])
        goes_on = len(later) > 1 and column in _dated_columns(later, all)
        if has_value and not is_serial and (is_first or goes_on):
            return [_under_nearest_header(sheet, at, column)]
    return []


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
            return list(_stacked(sheet, at, context))
    turned = _with_labels_first(sheet)
    return find_grids(turned, context, rules) if turned else []


def _is_sparse_header(lines: list[Line], at: int) -> bool:
    """Say whether a line with one period, or over no numbers yet, looks enough like a header."""
    if not (periods := _periods_across(lines[at])):
        return False
    if set(map(field_of, lines[at].cells)) & {"item", "series", "region", "firm"}:
        return True
    is_number_only = all(is_number(lines[at].cell(column)) for column in periods)
    is_first = not any(map(_periods_across, lines[:at]))
    return _heads_numbers(lines, at) and (is_first or not is_number_only)


def _with_labels_first(sheet: Sheet) -> Sheet | None:
    """Move the labels to the left, if the periods start in the first column."""
    header = next((line for line in sheet.lines[:LINES_SEARCHED] if len(line.filled) > 1), None)
    are_periods = [bool(read_period_heading(cell)) for cell in header.cells] if header else []
    if not (are_periods and are_periods[0]) or all(are_periods):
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


def _periods_across(line: Line) -> dict[int, PeriodHeading]:
    """Read a line's periods, if they leave room for labels and it has no other number."""
    found = {column: read_period_heading(cell) for column, cell in enumerate(line.cells) if cell}
    if found.get(0) and parse_unit(line.cells[0]):
        del found[0]  # `2020 USD` in the corner is the unit.
    periods = {column: period for column, period in found.items() if period}
    if 0 in periods or any(is_number(line.cells[column]) for column in found.keys() - periods):
        return {}
    return {} if all(each.kind is PeriodKind.TRAILING for each in periods.values()) else periods


def _heads_numbers(lines: list[Line], at: int) -> bool:
    """Say whether a line's periods stand over numbers, and not over more years."""
    columns, below = list(_periods_across(lines[at])), lines[at + 1 : at + 1 + LINES_SEARCHED]
    under_first = [cell for line in below[:_LINES_SAMPLED] if (cell := line.cell(columns[0]))]
    is_headed = at > 0 and lines[at - 1].cell(columns[0]) and lines[at - 1].cell(columns[-1])
    are_years = under_first and all(re.fullmatch(r"(19|20)\d\d", cell) for cell in under_first)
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
        return _down(replace(sheet, lines=lines), first, column)
    has_units = is_heading(first - 2) and _is_unit_row(sheet.lines[first - 1], column)
    return _down(sheet, first - 1 - has_units, column)


def _is_unit_row(line: Line, period_column: int | None) -> bool:
    cells = [cell for column, cell in enumerate(line.cells) if cell and column != period_column]
    units = ["".join(read_phrase(cell).units) for cell in cells]
    is_bare = all(len(cell) - len(unit) < 4 for cell, unit in zip(cells, units, strict=True))
    return is_bare and any(units) and not read_period_heading(line.cell(period_column))


def _down(sheet: Sheet, at: int, column: int | None) -> Grid:
    header, body, under = sheet.lines[at], sheet.lines[at + 1 :], Line(0, ())
    if body and not read_period_heading(body[0].cell(column)):
        cells = [cell for each, cell in enumerate(body[0].cells) if cell and each != column]
        if cells and not any(map(is_number, cells)):
            under, *body = body
    table = Table.under(sheet, header, sheet.lines[:at], body)
    if header.number:
        table.refuse_overflow()
        table.refuse_labelled_blocks()
    width = max(len(header.cells), len(under.cells))
    over = _spread(table.titles[-1] if table.titles else Line(0, ()), (column or 0) + 1, width)
    captions = {at: tuple(filter(None, [under.cell(at), over[at]])) for at in range(width)}
    return Grid(table, column, captions=captions, subheadings=[under])


def with_period_settled(grid: Grid, context: ReadContext) -> Grid:
    """Choose the column that dates the figures, or ask where several could."""
    if grid.period_column is None:
        return grid
    return replace(grid, period_column=_period_column(grid.table, grid.period_column, context))


def _period_column(table: Table, found: int, context: ReadContext) -> int:
    sample = [line for line in table.body[:LINES_SEARCHED] if read_period_heading(line.cell(found))]
    rivals = []
    for column in _dated_columns(sample, all):
        heading, cells = table.header.cell(column), {line.cell(column) for line in sample}
        if (said := context.meaning(heading, column=column + 1)) == "period":
            return column
        is_named = field_of(heading) == "period" or is_one_of("dates", heading)
        is_dates = is_named or (len(cells) > 1 and not any(map(is_number, cells)))
        if is_dates and said is None and not mentions("publication_dates", heading):
            rivals.append(column)
    headings = {column: table.header.cell(column) for column in rivals}
    # A date says more than the year beside it.
    if any(
        field_of(each) == "period" and not is_one_of("years", each) for each in headings.values()
    ):
        rivals = [column for column in rivals if not is_one_of("years", headings[column])]
    if len(rivals) < 2:
        return rivals[0] if rivals else found
    names = [headings[column] or str(column + 1) for column in rivals]
    asks = (Ask("columns", f"{name}=period", hint=f"{name} dates the figures") for name in names)
    raise table.readings(table.header, f"The period could be {' or '.join(names)}.", *asks)


def _stacked(sheet: Sheet, first: int, context: ReadContext) -> Iterator[Grid]:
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
    columns = _periods_across(first_header)
    labels = line.cells[: min(columns)]
    is_corner = labels == first_header.cells[: min(columns)] or not any(labels)
    return (
        bool(is_corner or statement_named(" ".join(labels)))
        and len(_periods_across(line)) >= min(2, len(columns))
        and len(set(line.filled)) == len(line.filled)
        and not any(map(_SERIAL_DATE.fullmatch, line.filled))
    )


def _across(table: Table, above: list[Line], context: ReadContext) -> Grid:
    header, first = table.header, min(_periods_across(table.header))
    found = list(_subheadings(table.body, first))
    table = replace(table, body=[line for line in table.body if line not in found])
    unders = [line for line in found if not _is_waived(line, context)]
    width = max(len(line.cells) for line in (header, *unders))
    overs = [_spread(line, first, width) for line in above]
    periods, captions = {}, {}
    for column, spread in list(enumerate(_spread(header, first, width)))[first:]:
        below = [cell for line in unders if not is_missing(cell := line.cell(column))]
        over = [cells[column] for cells in overs if cells[column]]
        captions[column] = (*below, *reversed(over))
        if period := _period(header.cell(column) or (spread if below else ""), over, below):
            periods[column] = period
    if not found:
        table.refuse_overflow()
    return Grid(table, periods=periods, captions=captions, subheadings=unders)


def _subheadings(body: list[Line], first: int) -> Iterator[Line]:
    """Yield the rows of text above the first figures, and any row of dates, units or lengths."""
    is_at_top = True
    for line in body:
        label = " ".join(filter(None, line.cells[:first]))
        cells = [cell for cell in line.cells[first:] if not is_missing(cell)]
        is_text = bool(cells) and not any(map(is_number, cells))
        is_length = is_one_of("qualifiers.length", label)
        is_dates = field_of(label) == "period" or is_one_of("dates", label)
        is_caption = field_of(label) == "unit" or is_one_of("qualifiers.caption", label)
        if is_length or is_dates or (is_text and (is_caption or is_at_top) and not is_known(label)):
            yield line
        elif cells:
            is_at_top = False


def _is_waived(subheading: Line, context: ReadContext) -> bool:
    label = subheading.cell(0)
    is_harmless = is_one_of("harmless_headings", label) or mentions("publication_dates", label)
    return is_harmless or context.meaning(label, line=subheading.number) == "ignore"


def _period(heading: str, over: list[str], below: list[str]) -> PeriodHeading | None:
    """Read a heading with as many of the words over and under it as make sense."""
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
    befores, afters = (" ".join(over), *over[-1:], ""), (" ".join(others), *others, "")
    tries = (f"{before} {heading} {after}".strip() for before in befores for after in afters)
    period = next(filter(None, map(read_period_heading, tries)), None) if heading else None
    return replace(period, months=months) if period and months is not None else period


def _spread(line: Line, first: int, width: int) -> list[str]:
    """Repeat each merged cell over the empty ones to its right."""
    cells = [""] * first
    for column in range(first, width):
        cells.append(line.cell(column) or (cells[-1] if cells else ""))
    return cells
