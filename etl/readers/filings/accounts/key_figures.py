"""The key figures at a report's front, which prove each statement's unit and years."""

from collections.abc import Sequence
from dataclasses import dataclass

from etl.readers.filings import words
from etl.readers.filings.identity import Identity
from etl.readers.filings.pages import tables
from etl.readers.filings.pages.amounts import Amount, UnprovedError, agree, is_percentage, require
from etl.readers.filings.pages.document import Document
from etl.readers.filings.pages.rows import Row
from etl.readers.filings.pages.tables import Column


@dataclass(frozen=True)
class KeyLine:
    """One line of the key figures, in yuan."""

    now: Amount
    before: tuple[Amount, ...]
    """Last year's, as first reported and as restated. A third-quarter report may give neither."""
    change: Amount | None
    """On last year, in percent."""
    page: int
    third_quarter: Amount | None = None

    def confirms(self, amount: Amount | None, is_last_year: bool) -> bool:
        if not is_last_year:
            return agree(amount, self.now)
        if self.before or amount is None:
            return any(agree(amount, each) for each in self.before)
        return is_percentage(self.change, self.now.value - amount.value, amount)


@dataclass(frozen=True)
class KeyFigures:
    """The two lines that every report has, where they could be read."""

    revenue: KeyLine | None
    assets: KeyLine | None


def read_key_figures(document: Document, identity: Identity) -> KeyFigures:
    for page in document.pages_with(words.KEY_FIGURES):
        rows = _from_title(document.rows(page, page + 2))
        at_revenue = tables.position_of(rows, words.REVENUE)
        if at_revenue is None:
            at_revenue = tables.position_of(rows, words.KEY_REVENUE)
        at_assets = tables.position_of(rows, words.TOTAL_ASSETS)
        if at_revenue is not None and at_assets is not None:
            return KeyFigures(
                _readable_line(rows, at_revenue, identity.year, identity.months == 9),
                _readable_line(rows, at_assets, identity.year, has_quarter=False),
            )
    return KeyFigures(None, None)


def _from_title(rows: list[Row]) -> list[Row]:
    titles = (at for at, row in enumerate(rows) if words.KEY_FIGURES.search(row.text))
    return rows[next(titles, len(rows)) :]


def _readable_line(rows: Sequence[Row], at: int, year: int, has_quarter: bool) -> KeyLine | None:
    try:
        return _key_line(rows, at, year, has_quarter)
    except UnprovedError:
        return None


def _key_line(rows: Sequence[Row], at: int, year: int, has_quarter: bool) -> KeyLine:
    row, headings, scale = (
        rows[at],
        tables.headings_above(rows, at),
        tables.declared_scale(rows, at),
    )
    columns = tables.figure_columns(row)
    now = tables.column_headed(row, headings, words.YEAR_TO_DATE) if has_quarter else columns[0]
    if scale is None or now is None or not (amount := now.amount(row)):
        raise UnprovedError("it has no unit, or no column for the period")
    years = words.YEAR.findall(now.heading(headings))
    require(not years or str(year) in years, "its first column is of another year")
    later = tables.columns_of(row)[now.index :]
    change = next((each for each in later if _is_change(each, headings)), None)
    earlier_years = later[: later.index(change)] if change else later[:1]
    quarter = tables.column_headed(row, headings, words.THIRD_QUARTER) if has_quarter else None
    return KeyLine(
        now=amount.times(scale),
        before=tuple(filter(None, (each.scaled(scale).amount(row) for each in earlier_years))),
        change=change.amount(row) if change else None,
        page=row.page,
        third_quarter=quarter.scaled(scale).amount(row) if quarter and quarter != now else None,
    )


def _is_change(column: Column, headings: Sequence[Row]) -> bool:
    is_percent = column.model.cells[column.index].text.endswith("%")
    return is_percent or bool(words.CHANGE.search(column.heading(headings)))
