"""Which rows of a table to read, where its other columns tell several tables apart."""

import re
from collections.abc import Callable

from etl.context import ReadContext
from etl.errors import Ask
from etl.files.sheet import Line
from etl.parsing.cells import slug
from etl.parsing.period_headings import ESTIMATE
from etl.parsing.phrases import CHANGE
from etl.parsing.table import Table
from etl.readers.layouts.axes import Grid
from etl.readers.layouts.fields import field_of
from etl.readers.layouts.qualifiers import is_set, is_whole
from etl.readers.layouts.roles import Roles, column_name
from etl.tidy.vocabulary import SERIES

# What a solar analyst means, of the choices that statistical offices offer. The better is first.
_USUAL = (
    r"solar_photovoltaic|solar_pv|pv",
    r"all|total|all_items(_hicp)?|cp00|actuals?|historical|consolidated|group",
)
_NOT_SOLAR = re.compile(
    r"wind|hydro|bio|thermal|marine|nuclear|fossil|coal|gas|oil|concentrat|renewable|total|batter"
)
_CHOICES_SHOWN = 8


def rows_where(table: Table, lines: list[Line], context: ReadContext) -> list[Line]:
    for answer in context.options.where:
        heading, _, wanted = (part.strip() for part in answer.partition("="))
        for column, cell in enumerate(table.header.cells):
            if heading == str(column + 1) or (cell and slug(cell) == slug(heading)):
                context.answers_used.add(answer)
                kept = [line for line in lines if slug(line.cell(column)) == slug(wanted)]
                if not kept:
                    problem = f"No row has {wanted!r} under {heading!r}: {_choices(lines, column)}."
                    raise table.refusal(table.header, problem)
                lines = kept
    return lines


def chosen_rows(grid: Grid, roles: Roles, context: ReadContext) -> list[Line]:
    lines = rows_where(grid.table, _with_merged_labels(grid, roles), context)
    for column in roles.texts:
        is_note = field_of(grid.table.header.cell(column)) == "note"
        if not is_note:
            lines = _without(lines, column, re.compile(ESTIMATE).fullmatch, "as estimates", context)
    for column in roles.qualifying("estimate"):
        lines = _without(lines, column, is_set, "as estimates", context)
    if "unit" in roles.fields:
        lines = _without(lines, roles.fields["unit"], CHANGE.search, "as rates of change", context)
    for column in roles.texts:
        is_length = roles.qualifiers.get(column) == "length"
        if field_of(grid.table.header.cell(column)) != "note" and not is_length:
            lines = _one_of_several(grid, roles, lines, column, context)
            _require_solar(grid, lines, column, context)
    for column in roles.qualifying("part"):
        _require_whole(grid, lines, column, context)
    return lines


def _with_merged_labels(grid: Grid, roles: Roles) -> list[Line]:
    """A pivot table writes an outer label only where it changes."""
    inner = max((at for at in (roles.label, *roles.texts) if at is not None), default=0)
    outer = [at for at in (roles.fields.get("region"), roles.label, *roles.texts) if at is not None]
    if not grid.periods or "region" not in roles.fields or not 0 < inner < min(grid.periods):
        return grid.table.body
    lines: list[Line] = []
    for line in grid.table.body:
        cells = list(line.cells)
        for column in sorted(outer) if lines and line.cell(inner) else ():
            if cells[column]:
                break
            cells[column] = lines[-1].cell(column)
        lines.append(Line(line.number, tuple(cells)))
    return lines


def _without(
    lines: list[Line], column: int, test: Callable[[str], object], why: str, context: ReadContext
) -> list[Line]:
    unwanted = {text for text in {line.cell(column) for line in lines} if test(text.lower())}
    kept = [line for line in lines if line.cell(column) not in unwanted]
    if not kept and why == "as rates of change":
        return lines  # They are what the user came for.
    context.leave_out(why, (f"rows marked {text}" for text in sorted(unwanted)))
    return kept


def _one_of_several(
    grid: Grid, roles: Roles, lines: list[Line], column: int, context: ReadContext
) -> list[Line]:
    """If only this column tells some rows apart, take the usual choice, or ask."""
    keyed = [at for name, at in roles.fields.items() if name != "value"]
    keyed += [at for at in (roles.label, roles.part, grid.period_column) if at is not None]
    seen: dict[tuple[str, ...], Line] = {}
    for line in lines:
        first = seen.setdefault(tuple(map(line.cell, keyed)), line)
        if first.cell(column) != line.cell(column) and any(
            first.cell(at) != line.cell(at) for at in roles.values
        ):
            break
    else:
        return lines
    choices, name = {line.cell(column) for line in lines}, column_name(grid, column)
    for pattern in _USUAL:
        if len(usual := [text for text in choices if re.fullmatch(pattern, slug(text))]) == 1:
            context.leave_out(
                f"as other choices of {name} than {usual[0]}", sorted(choices - {*usual})
            )
            return [line for line in lines if line.cell(column) == usual[0]]
    heading = grid.table.header.cell(column) or column + 1
    ask = Ask(
        "where", f"{heading}={line.cell(column)}", f"{heading}=CHOICE", _choices(lines, column)
    )
    raise grid.table.refusal(line, f"There are rows for more than one {name}. Pass --where.", ask)


def _require_solar(grid: Grid, lines: list[Line], column: int, context: ReadContext) -> None:
    is_own_series = slug(context.options.series or "cpi") not in SERIES
    if slug(grid.table.header.cell(column)) == "technology" and not is_own_series:
        for line in lines:
            if _NOT_SOLAR.search(line.cell(column).lower()):
                problem = (
                    f"{line.cell(column)!r} is not solar PV. Choose other rows with --where, or "
                    "give the series a name of its own with --series."
                )
                raise grid.table.refusal(line, problem)


def _require_whole(grid: Grid, lines: list[Line], column: int, context: ReadContext) -> None:
    """One segment or scenario would pass for the total, even where no other stands beside it."""
    heading = grid.table.header.cell(column)
    asked = {slug(answer.partition("=")[0]) for answer in context.options.where}
    for line in () if asked & {slug(heading), str(column + 1)} else lines:
        if (choice := line.cell(column)) and not is_whole(choice):
            problem = (
                f"These rows are only for {heading} {choice!r}, which pvcost cannot tell from the "
                "whole. If they are the figures that you mean, pass --where."
            )
            raise grid.table.refusal(line, problem, Ask("where", f"{heading}={choice}"))


def _choices(lines: list[Line], column: int) -> str:
    choices = list(dict.fromkeys(line.cell(column) for line in lines))
    more = f", or {len(choices) - _CHOICES_SHOWN} more" if len(choices) > _CHOICES_SHOWN else ""
    return f"one of {'; '.join(choices[:_CHOICES_SHOWN])}{more}"
