"""A table of figures is understood as a whole, step by step, and then read cell by cell."""

from collections.abc import Iterator, Sequence, Set
from contextlib import contextmanager
from dataclasses import dataclass, replace

from etl.context import ReadContext
from etl.errors import Ask, InputError, UnknownNamesError
from etl.files.sheet import Line, Sheet
from etl.parsing.cells import is_missing, slug
from etl.parsing.headings import split_heading
from etl.parsing.table import Table
from etl.readers.layouts.accounts.statements import (
    firm_figures,
    statement_of,
    years_with_cash_flows,
)
from etl.readers.layouts.axes import Grid, find_grids, with_period_settled
from etl.readers.layouts.columns import LEFT_OUT, Column, Columns, Role
from etl.readers.layouts.entries import Entry, entries_of
from etl.readers.layouts.leftovers import Leftovers
from etl.readers.layouts.market.series import market_figures
from etl.readers.layouts.roles import columns_of
from etl.readers.layouts.rows import chosen_rows
from etl.tidy.batch import FIRM_FIGURES, MARKET, Batch
from etl.tidy.checking import figure_batch
from etl.tidy.statement_lines import line_item
from etl.tidy.vocabulary import SERIES, find_item

_LABELS_SHOWN = 4


@dataclass(frozen=True)
class Understood:
    """An understood table has roles for its columns, and labels and periods for its values."""

    grid: Grid
    columns: Columns
    entries: list[Entry]
    is_of_firms: bool

    @property
    def table(self) -> Table:
        """The table has its corner and its tab as titles, as either may give the unit of all."""
        table = self.grid.table
        corner = table.header.cell(
            self.columns.at(Role.LABEL if self.grid.periods else Role.PERIOD)
        )
        # Words over columns that are left out say nothing of the others.
        unused = {
            text for each in self.columns.of(*LEFT_OUT) if each.period for text in each.captions
        }
        kept = [
            Line(line.number, tuple("" if cell in unused else cell for cell in line.cells))
            for line in table.titles
        ]
        titles = [Line(table.header.number, (corner,)), *kept, Line(0, (table.sheet.tab,))]
        return replace(table, titles=titles)


def read_figures(sheets: Sequence[Sheet], context: ReadContext) -> list[Batch]:
    """Read each sheet's tables. One with no known name is refused, unless others have some."""
    tables: list[Understood] = []
    for sheet in sheets:
        with _offering_other_sheets(sheet, sheets):
            tables += (_understood(grid, context) for grid in find_grids(sheet, context))
    years = [
        years_with_cash_flows(each.table, each.entries, context)
        for each in tables
        if each.is_of_firms
    ]
    batches, unknown = [], []
    for each in tables:
        try:
            with _offering_other_sheets(each.grid.table.sheet, sheets):
                batches.append(_batch(each, set().union(*years), context))
        except UnknownNamesError as error:
            unknown.append(error)
    if unknown and not any(batch.records for batch in batches):
        raise unknown[0]
    return batches


@contextmanager
def _offering_other_sheets(sheet: Sheet, sheets: Sequence[Sheet]) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        others = tuple(each.tab for each in sheets if each.tab and each is not sheet)
        if others and not error.asks:
            error.asks = (Ask("sheets", others, hint=f"the sheet {sheet.tab} is not needed"),)
        raise


def _understood(grid: Grid, context: ReadContext) -> Understood:
    grid = with_period_settled(grid, context)
    columns = columns_of(grid, context)
    entries = entries_of(grid, columns, chosen_rows(grid, columns, context), context)
    understood = Understood(grid, columns, entries, _is_of_firms(columns, entries, context))
    context.understood.append(_described(understood, context))
    context.column_roles += (
        f"{grid.table.sheet.name}: {_role_of(each)}"
        for each in columns.each
        if each.heading or each.cells
    )
    return understood


def _is_of_firms(columns: Columns, entries: list[Entry], context: ReadContext) -> bool:
    options = context.options
    if columns.of(Role.FIRM) or options.firm:
        return True
    if options.series or columns.has_field("series"):
        return False
    items, series = _names_known(entries, context)
    if items != series:
        return items > series
    has_places = options.region or columns.of(Role.REGION)
    return columns.has_field("item") and (items > 0 or not has_places)


def _names_known(entries: list[Entry], context: ReadContext) -> tuple[int, int]:
    """Count the labels that name a firm's item, and those that name a series."""
    labels = {entry.figure.quantity: entry for entry in entries}
    names = [entry.said(context) or split_heading(label)[0] for label, entry in labels.items()]
    return sum(map(bool, map(line_item, names))), sum(slug(name) in SERIES for name in names)


def _batch(understood: Understood, cash_flow_years: Set[str], context: ReadContext) -> Batch:
    table, entries, columns = understood.table, understood.entries, understood.columns
    if understood.is_of_firms:
        _require_known_items(understood, context)
        figures = firm_figures(table, entries, cash_flow_years, context)
    else:
        if understood.grid.periods:
            understood.grid.table.refuse_labelled_blocks()
        figures = market_figures(table, entries, context, all_are_meant=columns.has_field("series"))
    Leftovers(table, understood.grid, columns, figures, context).require_harmless()
    context.leave_out(Role.UNUSED.value, (each.name for each in columns.of(Role.TEXT)))
    return figure_batch(table, FIRM_FIGURES if understood.is_of_firms else MARKET, figures, context)


def _require_known_items(understood: Understood, context: ReadContext) -> None:
    """Refuse an unknown item in pvcost's own layout, where it is a slip of the pen."""
    is_own_layout = all(map(understood.columns.has_field, ("item", "value")))
    for entry in understood.entries if is_own_layout else ():
        name = split_heading(entry.figure.quantity)[0]
        if not (is_missing(entry.figure.text) or line_item(name) or entry.said(context)):
            with understood.grid.table.at(entry.figure.line):
                find_item(name)


def _described(understood: Understood, context: ReadContext) -> str:
    table, entries, kind = understood.table, understood.entries, "market figures"
    if understood.is_of_firms:
        kind = statement_of(table, entries, context) or "accounts"
    header = f"header on line {table.header.number}" if table.header.number else "no header"
    way = "along the top" if understood.grid.periods else "down the side"
    span = f" ({entries[0].figure.period} to {entries[-1].figure.period})" if entries else ""
    labels = [label for label in dict.fromkeys(each.figure.quantity for each in entries) if label]
    return f"{table.sheet.name}: {kind}, {header}, periods {way}{span}{_values_for(labels)}."


def _values_for(labels: list[str]) -> str:
    more = f" and {len(labels) - _LABELS_SHOWN} more" if labels[_LABELS_SHOWN:] else ""
    return f", values for {'; '.join(labels[:_LABELS_SHOWN])}{more}" if labels else ""


def _role_of(column: Column) -> str:
    is_left_out = column.role in (*LEFT_OUT, Role.NO_HISTORY)
    period = f" for {column.period.text}" if column.period and not is_left_out else ""
    role = f"left out, {column.role.value}" if is_left_out else column.role.value + period
    return f"column {column.index + 1} ({column.heading}): {role}"
