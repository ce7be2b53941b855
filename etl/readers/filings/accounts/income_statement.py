"""Revenue, cost of sales and expenses, from the consolidated income statement."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

from etl.readers.filings import words
from etl.readers.filings.accounts import statements
from etl.readers.filings.accounts.key_figures import KeyLine
from etl.readers.filings.findings import Findings, Period
from etl.readers.filings.identity import Identity
from etl.readers.filings.pages import tables
from etl.readers.filings.pages.amounts import Amount, UnprovedError, require, sums_to
from etl.readers.filings.pages.document import Document
from etl.readers.filings.pages.rows import Row
from etl.readers.filings.pages.tables import Column

TABLE = "consolidated income statement"


@dataclass(frozen=True)
class Income:
    """A proved column of the income statement, with the lines to which other tables tie."""

    period: Period
    is_last_year: bool
    scale: int
    page: int
    revenue: Amount
    cogs: Amount
    has_impairment: bool
    impairment_loss: Amount | None
    """Positive for a loss. It is known only where operating profit shows which sign that is."""
    net_profit: Amount | None


@dataclass(frozen=True)
class Lines:
    """The lines down to operating profit, by the part that each plays in the sums."""

    total_revenue: Row | None
    revenue: Row
    other_revenue: list[Row]
    total_cost: Row | None
    costs: list[Row]
    asset_impairment: Row | None
    credit_impairment: Row | None
    gains: list[Row]
    operating_profit: Row


def read_income_statement(
    document: Document, identity: Identity, key: KeyLine | None, findings: Findings
) -> list[Income]:
    rows = statements.find_statement(
        document, words.INCOME_STATEMENT, words.INCOME_STATEMENT_MENTION, words.OPERATING_PROFIT
    )
    if rows is None:
        findings.not_found(TABLE)
        return []
    page = (tables.line(rows, words.REVENUE) or rows[0]).page
    incomes = []
    for year in (identity.year, identity.year - 1):
        period, is_last_year = Period(year, identity.months), year < identity.year
        with findings.proving(TABLE, page, period):
            statements.require_year(rows, identity.year)
            lines = _sorted_lines(rows)
            candidates = statements.candidate_columns(rows, lines.operating_profit, is_last_year)
            revenues = [each for each in (lines.revenue, lines.total_revenue) if each]
            column = statements.confirmed_column(candidates, rows, revenues, key, is_last_year)
            incomes.append(_proved_column(rows, lines, column, period, is_last_year))
            _state(lines, column, period, findings)
    return incomes


def _sorted_lines(rows: Sequence[Row]) -> Lines:
    end = tables.required_position(rows, words.OPERATING_PROFIT, "operating profit")
    lines = tables.main_lines(rows[:end])
    at_revenue = tables.required_position(lines, words.REVENUE, "revenue")
    at_cogs = tables.required_position(lines, words.COGS, "cost of sales")
    total_cost = tables.line(lines, words.TOTAL_COST)
    costs = [row for row in lines[at_cogs:] if row.is_called(words.COST)]
    assets = tables.line(lines, words.ASSET_IMPAIRMENT)
    credit = tables.line(lines, words.CREDIT_IMPAIRMENT)
    return Lines(
        total_revenue=tables.line(lines, words.TOTAL_REVENUE),
        revenue=lines[at_revenue],
        other_revenue=[row for row in lines[at_revenue + 1 : at_cogs] if row != total_cost],
        total_cost=total_cost,
        costs=costs,
        asset_impairment=assets,
        credit_impairment=credit,
        gains=[row for row in lines[at_cogs:] if row not in (*costs, assets, credit)],
        operating_profit=rows[end],
    )


def _cost_column(lines: Lines, column: Column) -> Column:
    """Make costs positive. Some auditors print every cost in brackets."""
    cogs = column.amount(lines.costs[0])
    return column.scaled(-column.scale) if cogs and cogs.value < 0 else column


def _proved_column(
    rows: Sequence[Row], lines: Lines, column: Column, period: Period, is_last_year: bool
) -> Income:
    revenue, cogs = column.amount(lines.revenue), _cost_column(lines, column).amount(lines.costs[0])
    if revenue is None or cogs is None:
        raise UnprovedError("its revenue or its cost of sales is blank")
    if lines.total_revenue:
        parts = column.amounts([lines.revenue, *lines.other_revenue])
        require(sums_to(parts, column.amount(lines.total_revenue)), "revenues do not sum")
    if lines.total_cost:
        require(_costs_sum(lines, _cost_column(lines, column)), "costs do not sum to their total")
    signs = _signs_of_impairment(lines, column)
    if not (lines.total_revenue and lines.total_cost):
        require(signs, "its lines do not sum to operating profit")
    impairment = column.amount(lines.asset_impairment)
    return Income(
        period=period,
        is_last_year=is_last_year,
        scale=column.scale,
        page=lines.revenue.page,
        revenue=revenue,
        cogs=cogs,
        has_impairment=bool(impairment and impairment.value),
        impairment_loss=impairment.times(-signs.pop()) if impairment and len(signs) == 1 else None,
        net_profit=column.amount(tables.line(rows, words.NET_PROFIT)),
    )


def _impairments(lines: Lines, column: Column, signs: Sequence[int]) -> list[Amount]:
    amounts = column.amount(lines.asset_impairment), column.amount(lines.credit_impairment)
    return [each.times(sign) for each, sign in zip(amounts, signs, strict=True) if each and sign]


def _costs_sum(lines: Lines, column: Column) -> bool:
    """Check total cost. Until 2019 it held impairment losses, which were printed in either sign."""
    costs, total = column.amounts(lines.costs), column.amount(lines.total_cost)
    return any(
        sums_to([*costs, *_impairments(lines, column, signs)], total)
        for signs in product((0, 1, -1), repeat=2)
    )


def _signs_of_impairment(lines: Lines, column: Column) -> set[int]:
    """Find the signs of asset impairment with which the lines sum to operating profit."""
    costs = _cost_column(lines, column)
    others = [
        *column.amounts([lines.revenue, *lines.other_revenue, *lines.gains]),
        *costs.scaled(-costs.scale).amounts(lines.costs),
    ]
    profit = column.amount(lines.operating_profit)
    return {
        signs[0]
        for signs in product((1, -1), repeat=2)
        if sums_to([*others, *_impairments(lines, column, signs)], profit)
    }


def _state(lines: Lines, column: Column, period: Period, findings: Findings) -> None:
    findings.state("revenue", column.amount(lines.revenue), period, lines.revenue.page)
    for item, label in words.EXPENSES.items():
        if row := tables.line(lines.costs, label):
            findings.state(item, _cost_column(lines, column).amount(row), period, row.page)
