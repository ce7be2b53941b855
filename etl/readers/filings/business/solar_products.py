"""The table that Shanghai asks of solar firms: each product's sales at home and abroad."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import takewhile

from etl.readers.filings import words
from etl.readers.filings.accounts.income_statement import Income
from etl.readers.filings.business.products import MOST_SHARE
from etl.readers.filings.filing import ProductRow
from etl.readers.filings.findings import Findings
from etl.readers.filings.pages import tables
from etl.readers.filings.pages.amounts import (
    Amount,
    UnprovedError,
    is_percentage,
    require,
    sums_to,
    total_of,
)
from etl.readers.filings.pages.document import Document
from etl.readers.filings.pages.rows import Row

LEAST_SHARE = Decimal("0.01")
"""Solar products may be a sideline. Below this share of revenue, the unit is in doubt."""
TABLE = "table of solar products"


@dataclass(frozen=True)
class Sales:
    """A product's revenue and cost in one market, in yuan."""

    revenue: Amount
    cost: Decimal


def read_solar_products(document: Document, income: Income, found: Findings) -> list[ProductRow]:
    pages = document.pages_with(words.SOLAR_TABLE, range(1, income.page))
    section = next(document.sections(words.SOLAR_TABLE, pages, more_pages=2), [])
    section[1:] = takewhile(lambda row: not _is_next_section(row), section[1:])
    rows = tables.first_table(section)
    first = next((at for at, row in enumerate(rows) if row.has_figures), None)
    if first is not None:
        with found.proving(TABLE, rows[first].page):
            return _products(rows, first, section[len(rows) :], income)
    return []


def _is_next_section(row: Row) -> bool:
    return not row.is_ruled and bool(re.match(words.NUMBERING, row.text)) and not row.has_figures


def _products(
    rows: Sequence[Row], first: int, after: Sequence[Row], income: Income
) -> list[ProductRow]:
    headings, scale = tables.headings_above(rows, first), tables.declared_scale(rows, first)
    if scale is None:
        raise UnprovedError("it declares no unit")
    products, group = [], ""
    for row in rows:
        if not row.has_figures and row.is_ruled and not row.is_heading:
            group = row.cells[0].printed
        elif row.has_figures and not row.is_called(words.TOTAL):
            label = _label(row, group)
            home, abroad = (
                _sales(row, headings, each, scale) for each in (words.AT_HOME, words.ABROAD)
            )
            if abroad:
                _require_regions_agree(label, abroad, after, scale)
            if markets := [each for each in (home, abroad) if each]:
                products.append(_product(label, markets, income, row.page))
    total, revenue = sum(each.revenue for each in products), income.revenue.value
    is_plausible = LEAST_SHARE * revenue <= total <= MOST_SHARE * revenue
    is_within = all(each.revenue <= float(revenue) * 1.001 for each in products)
    require(is_plausible and is_within, "its revenue is out of proportion to the firm's")
    return products


def _label(row: Row, group: str) -> str:
    """Keep the group with a row of modules that is named for its cells: 电池组件：晶体硅电池."""
    own = row.cells[0].printed
    is_misleading = words.MODULE in group and words.MODULE not in own
    return f"{group.rstrip(':：')}：{own}" if is_misleading else own


def _sales(row: Row, headings: Sequence[Row], market: re.Pattern[str], scale: int) -> Sales | None:
    names = words.REVENUE_HEADING, words.COST_HEADING, words.MARGIN
    revenues, costs, margins = (tables.column_headed(row, headings, each, market) for each in names)
    cell = revenues.cell(row) if revenues else None
    if cell is None or not (cell.amount or cell.is_nil):
        raise UnprovedError(f"the revenue of {row.label} could not be read")
    if not cell.amount or not cell.amount.value:
        return None
    revenue = cell.amount.times(scale)
    margin = margins.amount(row) if margins else None
    if cost := costs.scaled(scale).amount(row) if costs else None:
        is_margin = not margin or is_percentage(margin, revenue.value - cost.value, revenue)
        require(is_margin, f"the margin of {row.label} is not that of its revenue and cost")
        return Sales(revenue, cost.value)
    if margin is None or margin.value > 100:
        raise UnprovedError(f"the margin of {row.label} could not be read")
    return Sales(revenue, revenue.value * (1 - margin.value / 100))


def _require_regions_agree(label: str, abroad: Sales, after: Sequence[Row], scale: int) -> None:
    """Check sales abroad against their breakdown by region, where the product has one."""
    breakdowns = [
        _regions(after[at + 1 :], scale)
        for at, row in enumerate(after)
        if (title := words.SALES_ABROAD.fullmatch(row.text)) and _is_same(title["product"], label)
    ]
    holds = not any(breakdowns) or any(sums_to(each, abroad.revenue) for each in breakdowns)
    require(holds, f"the sales of {label} abroad are not the sum of its regions")


def _is_same(product: str, label: str) -> bool:
    return product == label or (words.MODULE in product and words.MODULE in label)


def _regions(rows: Sequence[Row], scale: int) -> list[Amount | None]:
    body = takewhile(lambda row: row.is_ruled and not row.is_titled(words.SALES_ABROAD), rows)
    regions = (row for row in body if row.has_figures and not row.is_called(words.TOTAL))
    return [tables.Column(row, 1, scale).amount(row) for row in regions]


def _product(label: str, markets: Sequence[Sales], income: Income, page: int) -> ProductRow:
    return ProductRow(
        label=label,
        revenue=float(total_of(each.revenue for each in markets).value),
        cost=float(sum(each.cost for each in markets)),
        year=income.period.year,
        page=page,
    )
