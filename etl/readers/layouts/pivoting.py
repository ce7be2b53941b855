"""Any layout of figures is turned into one column for each quantity, as a curve needs."""

from dataclasses import replace

from etl.context import ReadContext
from etl.files.sheet import Line, Sheet
from etl.parsing.cells import is_missing
from etl.parsing.table import Table
from etl.readers.layouts import axes
from etl.readers.layouts.entries import entries_of
from etl.readers.layouts.roles import columns_of
from etl.readers.layouts.rows import chosen_rows, rows_where
from etl.readers.layouts.vocabulary import field_of

_HEADER_RULES = (axes.periods_along_the_top, axes.heading_of_periods, axes.headings_over_numbers)


def as_columns(sheet: Sheet, context: ReadContext) -> Table | None:
    """Give the rows that were asked for of a sheet's table, which need not have periods."""
    if not (grids := axes.find_grids(sheet, context, _HEADER_RULES)):
        return None
    table = grids[0].table
    fields = set(map(field_of, table.header.cells))
    if grids[0].periods or ("value" in fields and fields & {"series", "item"}):
        return _pivoted(grids, context)
    table = table.with_one_period_column()
    return replace(table, body=rows_where(table, table.body, context))


def _pivoted(grids: list[axes.Grid], context: ReadContext) -> Table:
    cells: dict[tuple[str, str], dict[str, str]] = {}
    numbers: dict[tuple[str, str], int] = {}
    for grid in grids:
        columns = columns_of(grid, context)
        entries = entries_of(grid, columns, chosen_rows(grid, columns, context), context)
        for figure in (entry.figure for entry in entries if not is_missing(entry.figure.text)):
            key = figure.owner, figure.period
            label = f"{figure.quantity} ({figure.unit})" if figure.unit else figure.quantity
            numbers.setdefault(key, figure.line.number)
            if cells.setdefault(key, {}).setdefault(label, figure.text) != figure.text:
                problem = f"{label} has a second value for {figure.period}. Keep one of the two."
                raise grid.table.refusal(figure.line, problem)
    labels = list(dict.fromkeys(label for row in cells.values() for label in row))
    body = [
        Line(numbers[key], (*key, *(row.get(label, "") for label in labels)))
        for key, row in cells.items()
    ]
    table = grids[0].table
    return replace(table, header=Line(table.header.number, ("entity", "year", *labels)), body=body)
