"""Any layout of figures as one column for each quantity, which is how a curve is read."""

from dataclasses import replace

from etl.context import ReadContext
from etl.files.sheet import Line, Sheet
from etl.parsing.cells import is_missing
from etl.readers.layouts.axes import Grid, find_grids
from etl.readers.layouts.entries import entries_of
from etl.readers.layouts.fields import field_of
from etl.readers.layouts.roles import roles_of
from etl.readers.layouts.selecting import chosen_rows


def as_columns(sheet: Sheet, context: ReadContext) -> Sheet:
    """A sheet that has columns already, or no periods, stays as it is."""
    grids = find_grids(sheet, context)
    if not grids:
        return sheet
    header = grids[0].table.header
    fields = set(map(field_of, header.cells))
    if grids[0].periods or ("value" in fields and fields & {"series", "item"}):
        return _pivoted(sheet, grids, context)
    return sheet


def _pivoted(sheet: Sheet, grids: list[Grid], context: ReadContext) -> Sheet:
    cells: dict[tuple[str, str], dict[str, str]] = {}
    numbers: dict[tuple[str, str], int] = {}
    for grid in grids:
        roles = roles_of(grid, context)
        for entry in entries_of(grid, roles, chosen_rows(grid, roles, context), context):
            figure = entry.figure
            if is_missing(figure.text):
                continue
            key = figure.owner, figure.period
            label = f"{figure.quantity} ({figure.unit})" if figure.unit else figure.quantity
            numbers.setdefault(key, figure.line.number)
            if cells.setdefault(key, {}).setdefault(label, figure.text) != figure.text:
                problem = f"{label} has a second value for {figure.period}. Keep one of the two."
                raise grid.table.refusal(figure.line, problem)
    labels = list(dict.fromkeys(label for row in cells.values() for label in row))
    lines = [Line(grids[0].table.header.number, ("entity", "year", *labels))]
    lines += [
        Line(numbers[key], (*key, *(row.get(label, "") for label in labels)))
        for key, row in cells.items()
    ]
    return replace(sheet, lines=lines)
