"""Inventory, from the consolidated balance sheet."""

from collections.abc import Sequence
from dataclasses import dataclass

from etl.readers.filings import words
from etl.readers.filings.accounts import statements
from etl.readers.filings.accounts.key_figures import KeyLine
from etl.readers.filings.findings import Findings, Period
from etl.readers.filings.identity import Identity
from etl.readers.filings.pages import tables
from etl.readers.filings.pages.amounts import Amount, require, sums_to
from etl.readers.filings.pages.document import Document
from etl.readers.filings.pages.rows import Row

TABLE = "consolidated balance sheet"


@dataclass(frozen=True)
class Balance:
    """A proved column of the balance sheet."""

    period: Period
    is_last_year: bool
    scale: int
    inventory: Amount | None
    page: int


def read_balance_sheet(
    document: Document, identity: Identity, key: KeyLine | None, findings: Findings
) -> list[Balance]:
    rows = statements.find_statement(
        document, words.BALANCE_SHEET, words.BALANCE_SHEET_MENTION, words.CURRENT_ASSETS
    )
    if rows is None:
        findings.not_found(TABLE)
        return []
    page = (tables.line(rows, words.INVENTORY) or rows[0]).page
    balances = []
    for period in (Period(identity.year, identity.months), Period(identity.year - 1, 12)):
        with findings.proving(TABLE, page, period):
            statements.require_year(rows, identity.year)
            balance = _proved_column(rows, key, period, period.year < identity.year)
            findings.state("inventory", balance.inventory, period, balance.page)
            balances.append(balance)
    return balances


def _proved_column(
    rows: Sequence[Row], key: KeyLine | None, period: Period, is_last_year: bool
) -> Balance:
    end = tables.required_position(rows, words.CURRENT_ASSETS, "current assets")
    total = rows[tables.required_position(rows, words.TOTAL_ASSETS, "total assets")]
    candidates = statements.candidate_columns(rows, rows[end], is_last_year)
    column = statements.confirmed_column(candidates, rows, [total], key, is_last_year)
    lines = tables.main_lines(rows[:end])
    current = column.amount(rows[end])
    require(sums_to(column.amounts(lines), current), "current assets do not sum to their total")
    halves = current, column.amount(tables.line(rows, words.OTHER_ASSETS))
    require(sums_to(halves, column.amount(total)), "its assets do not sum to their total")
    inventory = tables.line(lines, words.INVENTORY)
    page = (inventory or rows[end]).page
    return Balance(period, is_last_year, column.scale, column.amount(inventory), page)
