"""Revenue and cost by product (分产品), from the management's discussion or the revenue note."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import pairwise

from etl.readers.filings import words
from etl.readers.filings.accounts.income_statement import Income
from etl.readers.filings.filing import ProductRow
from etl.readers.filings.findings import Findings
from etl.readers.filings.pages import tables
from etl.readers.filings.pages.amounts import (
    Amount,
    UnprovedError,
    agree,
    is_percentage,
    require,
    sums_to,
    total_of,
)
from etl.readers.filings.pages.document import Document
from etl.readers.filings.pages.rows import Row
from etl.readers.filings.pages.tables import Column

LEAST_SHARE, MOST_SHARE = Decimal("0.25"), Decimal(2)
"""The products' revenue against the firm's. They may omit sidelines, or come before
eliminations. Units differ tenfold at least, so only one unit can fall in this range."""
PRINTED_PREFIX = re.compile(r"^(其中[:：]?|[-—]+)")


@dataclass(frozen=True)
class Band:
    """The product rows of a table that also has rows by industry and by region."""

    lines: list[Row]
    total: Row | None
    above: list[Row]
    """The rows before the first product, and that row."""

    @property
    def headings(self) -> list[Row]:
        return tables.headings_above(self.above, len(self.above) - 1)

    @property
    def summed(self) -> list[Row]:
        return [row for row in self.lines if not row.is_of_which and row.label != words.SUBTOTAL]

    @property
    def products(self) -> list[Row]:
        others = (row for row in self.lines if row.label != words.SUBTOTAL)
        return [row for row in others if not row.is_called(words.ELIMINATION)]

    def column(self, name: re.Pattern[str]) -> Column | None:
        return tables.column_headed(self.lines[0], self.headings, name)


def read_products(
    document: Document, incomes: Sequence[Income], found: Findings
) -> list[ProductRow]:
    """Read the table of revenue shares and that of margins, and merge them."""
    now = incomes[0]
    pages = document.pages_with(words.PRODUCT_MENTION, range(1, now.page))
    bands = list(_bands(document, pages, words.PRODUCT_BAND))
    shares = next(filter(_gives_shares, bands), None)
    margins = next(filter(_gives_margins, bands), None)
    rows: list[ProductRow] = []
    if shares:
        for income in incomes:
            with found.proving("table of revenue by product", shares.lines[0].page, income.period):
                rows += _revenues(shares, income)
    if margins:
        with found.proving("table of margins by product", margins.lines[0].page):
            rows = _merged(rows, _with_costs(margins, now, rows))
    if not shares and not margins:
        rows = _from_revenue_note(document, now)
        if not rows and now.period.months == 12:
            found.not_found("table of revenue by product")
    return rows


def printed_label(row: Row) -> str:
    return PRINTED_PREFIX.sub("", row.cells[0].printed)


def _bands(document: Document, pages: Sequence[int], title: re.Pattern[str]) -> Iterator[Band]:
    for page in pages:
        rows = document.rows(page - 1, page + 1)
        for at, row in enumerate(rows):
            is_title = row.page == page and title.fullmatch(row.cells[0].text)
            if is_title and not row.has_figures and (band := _band(rows, at, title)):
                yield band


def _band(rows: list[Row], start: int, title: re.Pattern[str]) -> Band | None:
    lines: list[Row] = []
    first, total = start, None
    for at, row in enumerate(rows[start + 1 :], start + 1):
        if row.is_called(words.TOTAL):
            total = row
            break
        if row.has_figures:
            first = first if lines else at
            lines.append(row)
        elif _ends_band(row, lines, title):
            break
        elif lines and row.page > lines[-1].page and not row.is_heading:
            lines[-1] = _with_rest_of_label(lines[-1], row)
    return Band(lines, total, rows[: first + 1]) if lines else None


def _ends_band(row: Row, lines: Sequence[Row], title: re.Pattern[str]) -> bool:
    is_after_table = bool(lines) and not row.is_ruled and (lines[-1].is_ruled or not row.is_heading)
    return is_after_table or (row.is_called(words.OTHER_BAND) and not row.is_called(title))


def _with_rest_of_label(row: Row, rest: Row) -> Row:
    label = replace(row.cells[0], printed=row.cells[0].printed + rest.cells[0].printed)
    return replace(row, cells=(label, *row.cells[1:]))


def _gives_shares(band: Band) -> bool:
    has_total = tables.line(band.above, words.REVENUE_TOTAL)
    return bool(has_total and band.column(words.SHARE) and not band.column(words.MARGIN))


def _gives_margins(band: Band) -> bool:
    """Pass over the table that recasts an earlier year on this year's definitions."""
    if not (band.column(words.MARGIN) and band.column(words.COST_HEADING)):
        return False
    top = band.above.index(band.headings[0])
    return not any(words.RECAST.search(row.text) for row in band.above[max(top - 4, 0) : top])


def _scale(band: Band) -> int:
    scale = tables.declared_scale(band.above, len(band.above) - 1)
    if scale is None:
        raise UnprovedError("it declares no unit")
    return scale


def _product(row: Row, revenue: Amount, cost: Amount | None, income: Income) -> ProductRow:
    return ProductRow(
        label=printed_label(row),
        revenue=float(revenue.value),
        cost=float(cost.value) if cost else None,
        year=income.period.year,
        page=row.page,
    )


def _revenues(band: Band, income: Income) -> list[ProductRow]:
    columns = [
        column.scaled(_scale(band))
        for column in tables.columns_of(band.lines[0])
        if not words.SHARE.search(column.heading(band.headings))
    ]
    require(len(columns) > income.is_last_year, "it has no such column")
    column = columns[income.is_last_year]
    require(sums_to(column.amounts(band.summed), income.revenue), "it does not sum to revenue")
    amounts = ((row, column.amount(row)) for row in band.products if not row.is_of_which)
    return [_product(row, revenue, None, income) for row, revenue in amounts if revenue]


def _with_costs(band: Band, income: Income, known: Sequence[ProductRow]) -> list[ProductRow]:
    names = words.REVENUE_HEADING, words.COST_HEADING, words.MARGIN
    revenues, costs, margins = (band.column(name) for name in names)
    if not (revenues and costs and margins):
        raise UnprovedError("its columns could not be read")
    revenues, costs = revenues.scaled(_scale(band)), costs.scaled(_scale(band))
    for column in (revenues, costs) if band.total else ():
        require(sums_to(column.amounts(band.summed), column.amount(band.total)), "it does not sum")
    rows = []
    for row in band.products:
        revenue, cost, margin = revenues.amount(row), costs.amount(row), margins.amount(row)
        if revenue and cost and margin and revenue.value:
            is_margin = is_percentage(margin, revenue.value - cost.value, revenue)
            require(is_margin, f"the margin of {row.label} is not that of its revenue and cost")
            rows.append(_product(row, revenue, cost, income))
    require(rows, "no row has a revenue, a cost and a margin")
    if not _repeats_revenues(band, revenues, [each for each in known if each.year == rows[0].year]):
        total = total_of(revenues.amounts(band.summed)).value
        is_plausible = (
            LEAST_SHARE * income.revenue.value <= total <= MOST_SHARE * income.revenue.value
        )
        require(is_plausible, "its revenue is out of proportion to the firm's")
    return rows


def _repeats_revenues(band: Band, revenues: Column, known: Sequence[ProductRow]) -> bool:
    """Say whether the table of shares has some of these products. It must agree on them."""
    proved = {each.label: Amount(Decimal(str(each.revenue)), Decimal("0.01")) for each in known}
    repeated = [row for row in band.products if printed_label(row) in proved]
    for row in repeated:
        is_same = agree(revenues.amount(row), proved[printed_label(row)])
        require(is_same, f"the revenue of {row.label} differs from that in the table before it")
    return bool(repeated)


def _merged(revenues: list[ProductRow], with_costs: list[ProductRow]) -> list[ProductRow]:
    costed = {(row.label, row.year) for row in with_costs}
    return with_costs + [row for row in revenues if (row.label, row.year) not in costed]


def _from_revenue_note(document: Document, income: Income) -> list[ProductRow]:
    """Read the note's breakdown by product, if it sums to both revenue and cost of sales."""
    notes = range(income.page + 1, len(document.texts) + 1)
    starts = document.pages_with(words.BREAKDOWN_MENTION, notes)[:1]
    pages = [page for start in starts for page in (start, start + 1)]
    for band in _bands(document, pages, words.BREAKDOWN_BAND):
        columns = [column.scaled(income.scale) for column in tables.columns_of(band.lines[0])]
        for revenues, costs in pairwise(columns):
            if sums_to(revenues.amounts(band.summed), income.revenue) and sums_to(
                costs.amounts(band.summed), income.cogs
            ):
                return [
                    _product(row, revenue, costs.amount(row), income)
                    for row in band.products
                    if (revenue := revenues.amount(row)) and not row.is_of_which
                ]
    return []
