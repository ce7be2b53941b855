"""Any table of figures: understood as a whole, and only then read cell by cell."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from etl.context import ReadContext
from etl.errors import UnknownNamesError
from etl.files.sheet import Line, Sheet
from etl.parsing.cells import is_missing, slug
from etl.parsing.headings import split_heading
from etl.parsing.table import Table
from etl.readers.layouts.axes import Grid, find_grids
from etl.readers.layouts.entries import Entry, entries_of
from etl.readers.layouts.roles import Roles, roles_of
from etl.readers.layouts.selecting import chosen_rows
from etl.readers.layouts.series import market_figures
from etl.readers.layouts.statements import firm_figures, statement_of
from etl.tidy.batch import FIRM_FIGURES, MARKET, Batch
from etl.tidy.checking import figure_batch
from etl.tidy.statement_lines import line_item, statement_named
from etl.tidy.vocabulary import ITEMS, SERIES, find_item


@dataclass(frozen=True)
class Understood:
    table: Table
    roles: Roles
    entries: list[Entry]
    is_of_firms: bool
    is_across: bool


def read_figures(sheets: Sequence[Sheet], context: ReadContext) -> list[Batch]:
    """A table with no known name is refused, unless others beside it have some."""
    tables = [each for sheet in sheets for each in understand(sheet, context)]
    has_cash_flows = any(_gives_depreciation(each, context) for each in tables if each.is_of_firms)
    batches, unknown = [], []
    for each in tables:
        try:
            batches.append(_batch(each, context, has_cash_flows))
        except UnknownNamesError as error:
            unknown.append(error)
    if unknown and not any(batch.records for batch in batches):
        raise unknown[0]
    return batches


def understand(sheet: Sheet, context: ReadContext) -> Iterator[Understood]:
    for grid in find_grids(sheet, context):
        roles = roles_of(grid, context)
        entries = entries_of(grid, roles, chosen_rows(grid, roles, context), context)
        table = _with_corner(grid, roles)
        is_of_firms = _is_of_firms(roles, entries, context)
        kind = (is_of_firms and statement_of(table, entries, context)) or None
        context.understood.append(
            _described(grid, entries, kind or ("accounts" if is_of_firms else "market figures"))
        )
        yield Understood(table, roles, entries, is_of_firms, bool(grid.periods))


def _with_corner(grid: Grid, roles: Roles) -> Table:
    """The corner often gives the unit of all, as in `USD million, 2012, 2013`. So may the tab."""
    table, corner = grid.table, roles.label if grid.periods else grid.period_column
    extra = [Line(table.header.number, (table.header.cell(corner),)), Line(0, (table.sheet.tab,))]
    return replace(table, titles=[extra[0], *table.titles, extra[1]])


def _is_of_firms(roles: Roles, entries: list[Entry], context: ReadContext) -> bool:
    if "firm" in roles.fields or context.options.firm:
        return True
    labels = {entry.figure.quantity: entry for entry in entries}
    names = [entry.said(context) or split_heading(label)[0] for label, entry in labels.items()]
    series = sum(slug(name) in SERIES for name in names)
    items = sum(line_item(name) is not None for name in names)
    if "item" in roles.fields:
        return (
            items >= series
            and not context.options.series
            and bool(items or not context.options.region)
        )
    return items > series and "series" not in roles.fields and not context.options.series


def _gives_depreciation(understood: Understood, context: ReadContext) -> bool:
    whole = statement_of(understood.table, understood.entries, context)
    return any(
        found.item.startswith("depreciation")
        and next(filter(None, map(statement_named, entry.sections)), whole) == "cash flow statement"
        for entry in understood.entries
        if (found := line_item(split_heading(entry.figure.quantity)[0]))
    )


def _batch(understood: Understood, context: ReadContext, has_cash_flows: bool) -> Batch:
    table, entries, fields = understood.table, understood.entries, understood.roles.fields
    if not understood.is_of_firms:
        if understood.is_across:
            replace(table, titles=table.titles[1:-1]).refuse_labelled_blocks()
        figures = market_figures(table, entries, context, all_are_meant="series" in fields)
        return figure_batch(table, MARKET, figures, context)
    # In pvcost's own layout, an unknown item is a slip of the pen.
    for entry in entries if {"item", "value"} <= fields.keys() else ():
        name = split_heading(entry.figure.quantity)[0]
        if not (
            name in ITEMS or is_missing(entry.figure.text) or line_item(name) or entry.said(context)
        ):
            with table.at(entry.figure.line):
                find_item(name)
    figures = firm_figures(table, entries, context, has_cash_flows=has_cash_flows)
    return figure_batch(table, FIRM_FIGURES, figures, context)


def _described(grid: Grid, entries: list[Entry], kind: str) -> str:
    table, way = grid.table, "along the top" if grid.periods else "down the side"
    header = f"header on line {table.header.number}" if table.header.number else "no header"
    parts = [f"{table.sheet.name}: {kind}", header, f"periods {way}"]
    if entries:
        parts[-1] += f" ({entries[0].figure.period} to {entries[-1].figure.period})"
        labels = [*dict.fromkeys(filter(None, (entry.figure.quantity for entry in entries)))]
        more = f" and {len(labels) - 4} more" if len(labels) > 4 else ""
        parts += [f"values for {'; '.join(labels[:4])}{more}"] if labels else []
    return ", ".join(parts) + "."
