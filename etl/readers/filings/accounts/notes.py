"""The inventory note, the impairment note and the cash-flow supplement.

Each ties to a proved statement. That shows its unit and its column's year, and that it is the
group's note and not the parent's.
"""

import re
from collections.abc import Iterator, Sequence

from etl.readers.filings import words
from etl.readers.filings.accounts.balance_sheet import Balance
from etl.readers.filings.accounts.income_statement import Income
from etl.readers.filings.findings import Findings
from etl.readers.filings.pages import tables
from etl.readers.filings.pages.amounts import (
    Amount,
    UnprovedError,
    agree,
    require,
    sums_to,
    total_of,
)
from etl.readers.filings.pages.document import Document
from etl.readers.filings.pages.rows import Row
from etl.readers.filings.pages.tables import Column

LONGEST_PREAMBLE = 30
"""How many rows may lie between a note's title and its first figures."""


def read_inventory_note(document: Document, balances: Sequence[Balance], found: Findings) -> None:
    stocked = [balance for balance in balances if balance.inventory]
    if not stocked:
        return
    notes = _notes(document, words.INVENTORY_NOTE, words.INVENTORY_NOTE_MENTION, stocked[0].page)
    rows = next((rows for rows in map(tables.first_table, notes) if _lists_stock(rows)), None)
    if rows is None:
        found.not_found("inventory note")
        return
    for balance in stocked:
        with found.proving("inventory note", _first_figures(rows).page, balance.period):
            _state_inventory(rows, balance, found)


def read_impairment_note(document: Document, incomes: Sequence[Income], found: Findings) -> None:
    impaired = [income for income in incomes if income.has_impairment]
    if not impaired:
        return
    notes = _notes(document, words.IMPAIRMENT_NOTE, words.IMPAIRMENT_NOTE_MENTION, impaired[0].page)
    titled = (note for note in notes if not note[0].is_ruled and len(note[0].cells) == 1)
    rows = next((rows for rows in map(tables.first_table, titled) if _lists_losses(rows)), None)
    if rows is None:
        found.not_found("note on asset impairment")
        return
    for income in impaired:
        with found.proving("note on asset impairment", _first_figures(rows).page, income.period):
            _state_writedown(rows, income, found)


def read_supplement(document: Document, incomes: Sequence[Income], found: Findings) -> None:
    if not incomes:
        return
    rows = next(_notes(document, words.SUPPLEMENT, words.SUPPLEMENT_MENTION, incomes[0].page), None)
    if rows is None:
        found.not_found("cash-flow supplement")
        return
    page = (tables.line(rows, words.DEPRECIATION) or rows[0]).page
    for income in incomes:
        with found.proving("cash-flow supplement", page, income.period):
            _state_depreciation(rows, income, found)


def _notes(
    document: Document, title: re.Pattern[str], mention: re.Pattern[str], after_page: int
) -> Iterator[list[Row]]:
    pages = document.pages_with(mention, range(after_page + 1, len(document.texts) + 1))
    return document.sections(title, pages, more_pages=2)


def _first_figures(rows: Sequence[Row]) -> Row:
    return next(row for row in rows if row.has_figures)


def _headings(rows: Sequence[Row]) -> str:
    """Give the headings of a table that follows its title closely, as no accounting policy does."""
    first = next((at for at, row in enumerate(rows[:LONGEST_PREAMBLE]) if row.has_figures), None)
    return "".join(row.text for row in tables.headings_above(rows, first)) if first else ""


def _lists_stock(rows: Sequence[Row]) -> bool:
    return bool(words.BOOK_AMOUNT.search(_headings(rows)))


def _lists_losses(rows: Sequence[Row]) -> bool:
    has_loss = any(row.has_figures and words.LOSS.search(row.label) for row in rows)
    return has_loss and bool(_headings(rows))


def _tied(
    column: Column, printed: Amount | None, to: Amount | None, scale: int, what: str
) -> Column:
    """Give a column the unit in which its figure is the statement's.

    A figure of few digits could agree by chance, so it must be in the statement's own unit.
    """
    if printed is not None:
        is_precise = abs(printed.value) >= 1000 * printed.step
        for each in (scale, *(words.YUAN_PER_UNIT.values() if is_precise else ())):
            if agree(printed.times(each), to):
                return column.scaled(each)
    raise UnprovedError(f"it disagrees with {what}")


def _of_year(columns: Sequence[Column], is_last_year: bool, width: int = 1) -> Sequence[Column]:
    require(len(columns) >= width * (1 + is_last_year), "it has no such column")
    return columns[width : 2 * width] if is_last_year else columns[:width]


def _value_columns(rows: Sequence[Row]) -> list[Column]:
    """List the columns of the widest row of figures, since an unruled row has no blank cells."""
    return tables.columns_of(max(reversed(rows), key=lambda row: row.has_figures * len(row.cells)))


def _state_inventory(rows: Sequence[Row], balance: Balance, found: Findings) -> None:
    total, lines = rows[-1], tables.main_lines(rows[1:-1])
    require(tables.is_total(total), "its total could not be read")
    columns = _value_columns(rows)
    require(len(columns) in (3, 6), "its columns are not gross, allowance and net")
    own = _of_year(columns, balance.is_last_year, width=3)
    printed = own[2].amount(total)
    net = _tied(own[2], printed, balance.inventory, balance.scale, "the balance sheet's inventory")
    gross, allowance = own[0].scaled(net.scale), own[1].scaled(net.scale)
    if (deducted := allowance.amount(total)) and deducted.value < 0:
        allowance = allowance.scaled(-net.scale)
    for column in (gross, allowance, net):
        require(sums_to(column.amounts(lines), column.amount(total)), "its lines do not sum")
    for row in (*lines, total):
        is_net = sums_to([net.amount(row), allowance.amount(row)], gross.amount(row))
        require(is_net, "gross less allowance is not the net amount")
    found.state("inventory_allowance", allowance.amount(total), balance.period, total.page)
    for item, label in words.INVENTORY_PARTS.items():
        if parts := [row for row in lines if row.is_called(label) and net.amount(row)]:
            found.state(item, total_of(net.amounts(parts)), balance.period, parts[0].page)


def _state_writedown(rows: Sequence[Row], income: Income, found: Findings) -> None:
    loss = income.impairment_loss
    if loss is None:
        raise UnprovedError("operating profit does not show whether the impairment is a loss")
    has_total = tables.is_total(rows[-1])
    lines = tables.main_lines(rows[1:-1] if has_total else rows[1:])
    [column] = _of_year(_value_columns(rows), income.is_last_year)
    printed = column.amount(rows[-1]) if has_total else total_of(column.amounts(lines))
    sign = -1 if printed and printed.value * loss.value < 0 else 1
    signed = printed.times(sign) if printed else None
    column = _tied(column, signed, loss, income.scale, "the income statement's impairment")
    losses = column.scaled(sign * column.scale)
    require(sums_to(losses.amounts(lines), loss), "its lines do not sum")
    if parts := [row for row in lines if row.is_called(words.WRITEDOWN) and losses.amount(row)]:
        writedown = total_of(losses.amounts(parts))
        found.state("writedown_outside_cogs", writedown, income.period, parts[0].page)


def _state_depreciation(rows: Sequence[Row], income: Income, found: Findings) -> None:
    start = tables.required_position(rows, words.NET_PROFIT, "net profit")
    end = tables.required_position(rows, words.OPERATING_CASH_FLOW, "operating cash flow")
    [column] = _of_year(tables.figure_columns(rows[end]), income.is_last_year)
    profit = column.amount(rows[start])
    column = _tied(column, profit, income.net_profit, income.scale, "the statement's net profit")
    lines = tables.main_lines(rows[start:end])
    is_whole = sums_to(column.amounts(lines), column.amount(rows[end]))
    require(is_whole, "its lines do not sum to operating cash flow")
    row = lines[tables.required_position(lines, words.DEPRECIATION, "depreciation")]
    found.state("depreciation", column.amount(row), income.period, row.page)
