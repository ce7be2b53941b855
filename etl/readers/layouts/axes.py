"""Finding a table of figures in a sheet: its header, and which way its periods run."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise

from etl.context import ReadContext
from etl.files.sheet import Line, Sheet
from etl.parsing.cells import is_missing, slug
from etl.parsing.numbers import is_number
from etl.parsing.period_headings import PeriodHeading, read_period_heading
from etl.parsing.periods import part_of_year
from etl.parsing.phrases import read_phrase
from etl.parsing.table import LINES_SEARCHED, Table
from etl.parsing.units import parse_unit
from etl.readers.layouts.fields import field_of
from etl.tidy.statement_lines import statement_named

_LINES_SAMPLED = 12
_SERIAL_DATE = re.compile(r"\d{5,6}([.,]\d+)?|\d{4}\.\d*[1-9]\d*|\d{8}")


@dataclass(frozen=True)
class Grid:
    table: Table
    period_column: int | None = None
    """Where periods run down the side."""
    periods: dict[int, PeriodHeading] = field(default_factory=dict)
    """By column, where they run along the top."""
    qualifiers: dict[int, tuple[str, ...]] = field(default_factory=dict)
    """By column: the cells over and under its heading."""


def find_grids(sheet: Sheet, context: ReadContext) -> list[Grid]:
    """Statements may be stacked, each under its own header. Any other sheet has one table."""
    start = sheet.lines[:LINES_SEARCHED]
    for at, line in enumerate(start):
        if len(_periods_across(sheet.lines, at)) > 1 and _heads_numbers(sheet.lines, at):
            return list(_stacked(sheet, at))
        if (column := _named_period_column(sheet.lines, at, context)) is not None:
            return [_down(sheet, line, at, at + 1, column)]
        if (column := _unnamed_period_column(sheet.lines, at)) is not None:
            return [_under_nearest_header(sheet, at, column)]
    # With one period, or no numbers yet, a line must look more like a header.
    for at, line in reversed(list(enumerate(start))):
        if not (periods := _periods_across(sheet.lines, at)):
            continue
        is_labelled = set(map(field_of, line.cells)) & {"item", "series", "region", "firm"}
        is_number_only = all(is_number(line.cell(column)) for column in periods)
        is_first = not any(_periods_across(sheet.lines, above) for above in range(at))
        is_likely = _heads_numbers(sheet.lines, at) and (is_first or not is_number_only)
        if is_labelled or is_likely:
            return list(_stacked(sheet, at))
    turned = _with_labels_first(sheet)
    return find_grids(turned, context) if turned else []


def _with_labels_first(sheet: Sheet) -> Sheet | None:
    """If the periods start in the first column, and the labels stand to their right."""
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
    is_labelled = all(not is_number(line.cell(0)) for line in lines)
    return replace(sheet, lines=lines) if is_labelled else None


def _periods_across(lines: list[Line], at: int) -> dict[int, PeriodHeading]:
    """Periods after room for labels, and no other number."""
    cells = lines[at].cells
    found = {column: read_period_heading(cell) for column, cell in enumerate(cells) if cell}
    if found.get(0) and parse_unit(cells[0]):
        del found[0]  # `2020 USD` in the corner is the unit.
    periods = {column: period for column, period in found.items() if period}
    if (
        not periods
        or 0 in periods
        or any(is_number(cells[each]) for each in found.keys() - periods)
    ):
        return {}
    return (
        {} if all(period.why_not.startswith("as trail") for period in periods.values()) else periods
    )


def _heads_numbers(lines: list[Line], at: int) -> bool:
    """A row such as `China, 2019, 2020` has more periods under its first."""
    columns, below = list(_periods_across(lines, at)), lines[at + 1 : at + 1 + LINES_SEARCHED]
    under_first = [cell for line in below[:_LINES_SAMPLED] if (cell := line.cell(columns[0]))]
    is_headed = at > 0 and lines[at - 1].cell(columns[0]) and lines[at - 1].cell(columns[-1])
    if (
        is_headed
        and under_first
        and all(re.fullmatch(r"(19|20)\d\d", cell) for cell in under_first)
    ):
        return False
    return any(is_number(line.cell(column)) for line in below for column in columns)


def _named_period_column(lines: list[Line], at: int, context: ReadContext) -> int | None:
    header = lines[at]
    if len(header.filled) < 2:
        return None
    named = [
        column
        for column, cell in enumerate(header.cells)
        if (context.meaning(cell, column=column + 1) or field_of(cell)) == "period"
    ]
    # `Date: 5 May 2024` is a title.
    if any(read_period_heading(cell) for cell in header.filled):
        return None
    said = [column for column in named if context.meaning(header.cells[column], column=column + 1)]
    if said and at + 1 < len(lines):
        below = lines[at + 1 : at + 3]
        return said[0] if any(read_period_heading(line.cell(said[0])) for line in below) else None
    # A date says more than the year beside it, and a month's name less.
    whole = [
        each for each in named if slug(header.cells[each]) not in ("year", "yr", "fiscal_year")
    ]
    dated = [
        column
        for column in whole
        if any(read_period_heading(line.cell(column)) for line in lines[at + 1 : at + 3])
    ]
    return next(iter(dated or [each for each in named if each not in whole] or named), None)


def _unnamed_period_column(lines: list[Line], at: int) -> int | None:
    """That of a line of data, if the lines after it go on likewise."""
    line = lines[at]
    later = [each for each in lines[at + 1 : at + 4] if any(map(is_number, each.cells))]
    for column, cell in enumerate(line.cells):
        others = (*line.cells[:column], *line.cells[column + 1 :])
        cells = [cell, *(each.cell(column) for each in later)]
        is_first = not any(line.cells[:column])
        if (
            all(
                read_period_heading(each) and not _SERIAL_DATE.fullmatch(each) for each in cells[:2]
            )
            and any(is_number(other) or (other and is_missing(other)) for other in others)
            and (is_first or (len(cells) > 2 and all(map(read_period_heading, cells))))
        ):
            return column
    return None


def _under_nearest_header(sheet: Sheet, first: int, column: int) -> Grid:
    """The header is the last line above that has a heading over a value. There may be none."""
    data = sheet.lines[first]
    valued = [at for at, cell in enumerate(data.cells) if cell and at != column]
    above = [at for at in (first - 1, first - 2) if at >= 0]
    headed = [at for at in above if any(sheet.lines[at].cell(each) for each in valued)]
    if headed[:1] != [first - 1]:
        return _down(sheet, Line(0, ("",) * len(data.cells)), first, first, column)
    at = (
        headed[1] if len(headed) > 1 and _is_unit_row(sheet.lines[first - 1], column) else first - 1
    )
    return _down(sheet, sheet.lines[at], at, at + 1, column)


def _is_unit_row(line: Line, period_column: int) -> bool:
    if read_period_heading(line.cell(period_column)):
        return False
    cells = [cell for column, cell in enumerate(line.cells) if cell and column != period_column]
    is_bare = all(len(cell) - len("".join(read_phrase(cell).units)) < 4 for cell in cells)
    return bool(cells) and is_bare and any(read_phrase(cell).units for cell in cells)


def _down(sheet: Sheet, header: Line, titles: int, body: int, column: int) -> Grid:
    lines, under = sheet.lines[body:], Line(0, ())
    if lines and not read_period_heading(lines[0].cell(column)):
        cells = [cell for at, cell in enumerate(lines[0].cells) if cell and at != column]
        if cells and not any(map(is_number, cells)):
            under, *lines = lines
    table = Table.under(sheet, header, sheet.lines[:titles], lines)
    if header.number:
        table.refuse_overflow()
        table.refuse_labelled_blocks()
    over = _spread(table.titles[-1], column + 1, len(header.cells)) if table.titles else []
    qualifiers = {
        at: tuple(filter(None, [under.cell(at), *over[at : at + 1]]))
        for at in range(max(len(header.cells), len(under.cells)))
    }
    return Grid(table, period_column=column, qualifiers=qualifiers)


def _stacked(sheet: Sheet, first: int) -> Iterator[Grid]:
    lines, columns = sheet.lines, _periods_across(sheet.lines, first)
    corner = lines[first].cells[: min(columns)]
    headers = [first] + [
        at
        for at in range(first + 1, len(lines))
        if _may_head_a_table(lines[at].cells[: min(columns)], corner)
        and len(_periods_across(lines, at)) >= min(2, len(columns))
        and len({*lines[at].filled}) == len(lines[at].filled)
        and not any(_SERIAL_DATE.fullmatch(cell) for cell in lines[at].filled)
    ]
    starts = [0]
    for before, at in pairwise(headers):
        while at - 1 > before and not any(map(is_number, lines[at - 1].cells)):
            at -= 1
        starts.append(at)
    for start, at, end in zip(starts, headers, [*starts[1:], len(lines)], strict=True):
        # The first titles may give the unit of all.
        titles = lines[start:at] + (lines[:first] if start else [])
        yield _across(sheet, at, lines[start:at], titles, lines[at + 1 : end])


def _may_head_a_table(labels: tuple[str, ...], corner: tuple[str, ...]) -> bool:
    return labels == corner or not any(labels) or bool(statement_named(" ".join(labels)))


def _across(sheet: Sheet, at: int, above: list[Line], titles: list[Line], body: list[Line]) -> Grid:
    header, under = sheet.lines[at], Line(0, ())
    first = min(_periods_across(sheet.lines, at))
    cells = [cell for cell in body[0].cells[first:] if not is_missing(cell)] if body else []
    is_unlabelled = body and (not any(body[0].cells[:first]) or field_of(body[0].filled[0]))
    if cells and is_unlabelled and not any(map(is_number, cells)):
        under, *body = body
    width = max(len(header.cells), len(under.cells))
    overs = [_spread(line, first, width) for line in above[-2:]]
    periods, qualifiers = {}, {}
    for column, spread in list(enumerate(_spread(header, first, width)))[first:]:
        heading, below = header.cell(column), under.cell(column)
        qualifiers[column] = tuple(filter(None, [below, *(over[column] for over in overs[::-1])]))
        over = " ".join(filter(None, (each[column] for each in overs)))
        nearest = overs[-1][column] if overs else ""
        if period := _period(heading or (spread if below else ""), (over, nearest, ""), below):
            periods[column] = period
    table = Table.under(sheet, header, titles, body)
    if not under.cells:
        table.refuse_overflow()
    return Grid(table, periods=periods, qualifiers=qualifiers)


def _period(heading: str, overs: tuple[str, ...], below: str) -> PeriodHeading | None:
    """A heading read with as many of the words over and under it as make sense."""
    if not heading:
        return None
    if (part := part_of_year(below)) is not None:
        heading, below = heading + part, ""
    tries = [(above, under) for above in overs for under in (below, "")]
    found = (read_period_heading(f"{above} {heading} {under}".strip()) for above, under in tries)
    return next(filter(None, found), None)


def _spread(line: Line, first: int, width: int) -> list[str]:
    """A merged cell stands over the empty ones to its right."""
    cells = [""] * first
    for column in range(first, width):
        cells.append(line.cell(column) or (cells[-1] if cells else ""))
    return cells
