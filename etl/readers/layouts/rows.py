"""Rows are chosen where a table's other columns tell several tables apart."""

import re
from collections.abc import Callable
from functools import partial

from etl.context import ReadContext
from etl.errors import Ask
from etl.files.sheet import Line
from etl.parsing.cells import slug
from etl.parsing.period_headings import ESTIMATE
from etl.parsing.phrases import CHANGE
from etl.parsing.table import Table
from etl.readers.layouts.axes import Grid
from etl.readers.layouts.columns import Column, Columns, Role
from etl.readers.layouts.vocabulary import is_one_of, mentions
from etl.tidy.vocabulary import SERIES

_KEY = (Role.PERIOD, Role.PART_OF_YEAR, Role.LABEL, Role.REGION, Role.FIRM, Role.UNIT)
_TELLING_APART = (Role.TEXT, Role.CAPTION, Role.PART)
_CHOICES_SHOWN = 8


def rows_where(table: Table, lines: list[Line], context: ReadContext) -> list[Line]:
    for answer in context.options.where:
        heading, _, wanted = (part.strip() for part in answer.partition("="))
        if not (columns := columns_called(heading, table.header)):
            continue
        context.answers_used.add(answer)
        kept = [line for line in lines if slug(wanted) in (slug(line.cell(at)) for at in columns)]
        if not kept:
            choices = _listed(_choices(lines, columns[0]))
            raise table.refusal(
                table.header, f"No row has {wanted!r} under {heading!r}: {choices}."
            )
        lines = kept
    return lines


def columns_called(name: str, header: Line) -> list[int]:
    """List the columns of this number or heading. A heading's case counts only if it must."""
    numbered = list(enumerate(header.cells))
    exact = [at for at, cell in numbered if name in (cell, str(at + 1))]
    return exact or [at for at, cell in numbered if cell and slug(cell) == slug(name)]


def is_chosen(column: Column, table: Table, context: ReadContext) -> bool:
    """Say whether the user has chosen rows by this column."""
    names = (answer.partition("=")[0].strip() for answer in context.options.where)
    return any(column.index in columns_called(name, table.header) for name in names)


def chosen_rows(grid: Grid, columns: Columns, context: ReadContext) -> list[Line]:
    table = grid.table
    lines = rows_where(table, _with_merged_labels(grid, columns), context)
    for column in columns.of(*_TELLING_APART, Role.LENGTH, Role.ESTIMATE_FLAG, Role.UNUSED):
        lines = _without(lines, column, partial(_marks_estimate, column), "as estimates", context)
    for column in columns.of(Role.UNIT):
        # If all are rates of change, they are what the user came for.
        if not all(CHANGE.search(line.cell(column.index).lower()) for line in lines):
            lines = _without(lines, column, CHANGE.search, "as rates of change", context)
    for column in columns.of(*_TELLING_APART):
        if clash := _told_apart(lines, column, columns):
            lines = _usual_choice(table, lines, column, clash, context)
        _require_solar(table, lines, column, context)
        _require_whole(table, lines, column, context)
    return lines


def _marks_estimate(column: Column, cell: str) -> bool:
    if column.role is Role.ESTIMATE_FLAG:
        return is_one_of("yes", cell)
    if column.role is Role.UNUSED:  # A note that a figure is estimated leaves it history.
        return column.field == "note" and is_one_of("projections", cell)
    is_coded = is_one_of("coded_forecasts", f"{column.heading} {cell}")
    return is_coded or bool(re.fullmatch(ESTIMATE, cell))


def _with_merged_labels(grid: Grid, columns: Columns) -> list[Line]:
    """Repeat the outer labels that a pivot table writes only where they change."""
    inner = max((each.index for each in columns.of(Role.LABEL, *_TELLING_APART)), default=0)
    if not (columns.of(Role.REGION) and 0 < inner < min(grid.periods, default=0)):
        return grid.table.body
    outer = [each.index for each in columns.of(Role.REGION, Role.LABEL, *_TELLING_APART)]
    lines: list[Line] = []
    for line in grid.table.body:
        cells = list(line.cells)
        for column in outer if lines and line.cell(inner) else ():
            if cells[column]:
                break
            cells[column] = lines[-1].cell(column)
        lines.append(Line(line.number, tuple(cells)))
    return lines


def _without(
    lines: list[Line], column: Column, test: Callable[[str], object], why: str, context: ReadContext
) -> list[Line]:
    unwanted = {text for text in _choices(lines, column.index) if test(text.lower())}
    context.leave_out(why, (f"rows marked {text}" for text in sorted(unwanted)))
    return [line for line in lines if line.cell(column.index) not in unwanted]


def _told_apart(lines: list[Line], column: Column, columns: Columns) -> Line | None:
    """Find a line that has an earlier one's key, and other figures and another cell here."""
    key = [each.index for each in columns.of(*_KEY, Role.PRICE_YEAR, Role.SOURCE)]
    values = [each.index for each in columns.of(Role.VALUES)]
    seen: dict[tuple[str, ...], Line] = {}
    for line in lines:
        first = seen.setdefault(tuple(map(line.cell, key)), line)
        has_other_cell = first.cell(column.index) != line.cell(column.index)
        if has_other_cell and any(first.cell(at) != line.cell(at) for at in values):
            return line
    return None


def _usual_choice(
    table: Table, lines: list[Line], column: Column, clash: Line, context: ReadContext
) -> list[Line]:
    """Take the rows that a solar analyst means, of those that an office offers; or ask."""
    choices = _choices(lines, column.index)
    for name in ("solar", "whole"):
        if len(usual := [text for text in choices if is_one_of(name, text)]) == 1:
            others = sorted(set(choices) - set(usual))
            context.leave_out(f"as other choices of {column.name} than {usual[0]}", others)
            return [line for line in lines if line.cell(column.index) == usual[0]]
    problem = f"There are rows for more than one {column.name}: {_listed(choices)}."
    raise table.refusal(clash, problem, *(_where(column, choice) for choice in choices))


def _require_solar(table: Table, lines: list[Line], column: Column, context: ReadContext) -> None:
    is_own_series = slug(context.options.series or "cpi") not in SERIES
    for line in lines if is_one_of("technology", column.heading) and not is_own_series else ():
        if mentions("not_solar", technology := line.cell(column.index)):
            others = (each for each in column.cells if not mentions("not_solar", each))
            own = Ask("series", f"{slug(technology)}_figures", "NAME", "a name of its own")
            asks = [*(_where(column, each) for each in others), own]
            raise table.refusal(line, f"{technology!r} is not solar PV.", *asks)


def _require_whole(table: Table, lines: list[Line], column: Column, context: ReadContext) -> None:
    """Refuse one segment or scenario, which would pass for the total."""
    for line in lines if column.role is Role.PART and not is_chosen(column, table, context) else ():
        choice = line.cell(column.index)
        if choice and not (is_one_of("whole", choice) or is_one_of("typical", choice)):
            problem = (
                f"These rows are only for {column.name} {choice!r}, which pvcost cannot tell from "
                "the whole."
            )
            raise table.refusal(line, problem, _where(column, choice, "they are the figures meant"))


def _where(column: Column, choice: str, hint: str = "") -> Ask:
    name = column.heading if column.heading and "=" not in column.heading else column.handle
    return Ask("where", f"{name}={choice}", hint=hint)


def _choices(lines: list[Line], column: int) -> list[str]:
    return list(dict.fromkeys(line.cell(column) for line in lines))


def _listed(choices: list[str]) -> str:
    more = f", or {len(choices) - _CHOICES_SHOWN} more" if len(choices) > _CHOICES_SHOWN else ""
    return f"one of {'; '.join(choices[:_CHOICES_SHOWN])}{more}"
