"""Volumes made and sold (产销量), in Shanghai's shape and in Shenzhen's."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from etl.readers.filings import words
from etl.readers.filings.filing import VolumeRow
from etl.readers.filings.findings import Findings
from etl.readers.filings.pages import tables
from etl.readers.filings.pages.amounts import FEN, Amount, UnprovedError, is_percentage, require
from etl.readers.filings.pages.document import Document
from etl.readers.filings.pages.rows import Cell, Row

MEASURES = (words.SOLD, words.MADE, words.IN_STOCK)
LONG_LAST_GROUP = re.compile(r"\d{1,3}(,\d{3})*,\d{4}")


@dataclass(frozen=True)
class Measure:
    """One row of Shenzhen's table: a product's volume made, sold or in stock, in two years."""

    product: str
    name: str
    unit: str
    now: Cell
    before: Cell
    change: Cell
    page: int


def read_volumes(document: Document, year: int, pages: range, found: Findings) -> list[VolumeRow]:
    mentions = document.pages_with(words.VOLUME_MENTION, pages)
    rows = tables.first_table(next(document.sections(words.VOLUME_TABLE, mentions, 2), []))
    first = next((at for at, row in enumerate(rows) if row.has_figures), None)
    if first is None:
        if mentions:
            found.left_out.append(f"The table of volumes on page {mentions[0]} could not be read.")
        return []
    headings = tables.headings_above(rows, first)
    with found.proving("table of volumes", rows[first].page):
        if _measure(rows[first]):
            years = words.YEAR.findall("".join(row.text for row in headings))
            require(years[:2] in ([], [str(year), str(year - 1)]), "its columns are of other years")
            measures = [each for row in rows if (each := _measure(row))]
            volumes = _years_across(measures, year)
            if any(each.now.amount and not _has_base(each) for each in measures):
                found.left_out.append(
                    f"Some volumes on page {rows[first].page} are left out: "
                    "they have no figure of last year to prove them."
                )
            return volumes
        return _row_a_product([row for row in rows if row.has_figures], headings, year)
    return []


def _has_base(measure: Measure) -> bool:
    base = _without_footnote(measure.before, FEN).amount
    return bool(base and base.value)


def _usual_step(cells: Sequence[Cell]) -> Decimal:
    steps = Counter(cell.amount.step for cell in cells if cell.amount)
    return max(steps, key=lambda step: (steps[step], step), default=FEN)


def _has_extra_digit(cell: Cell, usual_step: Decimal) -> bool:
    """Say whether a figure has a third decimal among figures of two, or a group of four digits."""
    if cell.amount:
        return usual_step == FEN and cell.amount.step < FEN
    return bool(LONG_LAST_GROUP.fullmatch(cell.text))


def _without_footnote(cell: Cell, usual_step: Decimal) -> Cell:
    """Drop a footnote's digit that is printed at full size. What is left needs a proof."""
    return replace(cell, printed=cell.text[:-1]) if _has_extra_digit(cell, usual_step) else cell


def _volume(cell: Cell | None, usual_step: Decimal) -> Amount | None:
    if cell is None or cell.is_nil:
        return None
    require(not _has_extra_digit(cell, usual_step), f"{cell.printed} may end in a footnote's digit")
    if cell.amount is None or cell.amount.value < 0:
        raise UnprovedError(f"{cell.printed} is no volume")
    return cell.amount


def _number(amount: Amount | None) -> float | None:
    return float(amount.value) if amount else None


def _row_a_product(lines: Sequence[Row], headings: Sequence[Row], year: int) -> list[VolumeRow]:
    """Read Shanghai's shape. With no sum and no earlier year, only its form is checked."""
    names = words.UNIT_HEADING, words.MADE, words.SOLD
    units, made, sold = (tables.column_headed(lines[0], headings, name) for name in names)
    if not (units and made and sold) or len({units, made, sold}) < 3:
        raise UnprovedError("its columns could not be read")
    step = _usual_step([cell for row in lines for cell in row.cells])
    volumes = []
    for row in lines:
        unit = units.cell(row)
        if row.label and not row.is_called(words.TOTAL):
            if unit is None or unit.is_nil or unit.amount:
                raise UnprovedError(f"{row.label} has no unit")
            volumes.append(
                VolumeRow(
                    label=row.cells[0].printed,
                    unit=unit.printed,
                    made=_number(_volume(made.cell(row), step)),
                    sold=_number(_volume(sold.cell(row), step)),
                    year=year,
                    page=row.page,
                )
            )
    return volumes


def _measure(row: Row) -> Measure | None:
    for at, cell in enumerate(row.cells[:2]):
        if any(name.fullmatch(cell.text) for name in MEASURES) and len(row.cells) == at + 5:
            unit, now, before, change = row.cells[at + 1 :]
            product = row.cells[0].printed if at else ""
            return Measure(product, cell.text, unit.printed, now, before, change, row.page)
    return None


def _years_across(measures: Sequence[Measure], year: int) -> list[VolumeRow]:
    """Read Shenzhen's shape, in which the printed change proves both years' figures."""
    groups: list[list[Measure]] = []
    for measure in measures:
        if not groups or measure.name == measures[0].name:
            groups.append([])
        groups[-1].append(measure)
    step = _usual_step([cell for each in measures for cell in (each.now, each.before)])
    return [row for group in groups for row in _product_years(group, year, step)]


def _product_years(group: Sequence[Measure], year: int, step: Decimal) -> list[VolumeRow]:
    label = "".join(dict.fromkeys(each.product for each in group))
    made = next((each for each in group if words.MADE.fullmatch(each.name)), None)
    sold = next((each for each in group if words.SOLD.fullmatch(each.name)), None)
    units = {each.unit for each in (made, sold) if each and each.unit}
    years = zip((year, year - 1), _proved_pair(made, step), _proved_pair(sold, step), strict=True)
    given = [each for each in years if each[1:] != (None, None)]
    require(not given or (label and len(units) == 1), "a product has no name, or no single unit")
    return [
        VolumeRow(label=label, unit=min(units), made=m, sold=s, year=y, page=group[0].page)
        for y, m, s in given
    ]


def _proved_pair(measure: Measure | None, step: Decimal) -> tuple[float | None, float | None]:
    """Give this year's volume and last year's. Without both there is no proof, and so neither."""
    if measure is None:
        return None, None
    now = _volume(_without_footnote(measure.now, step), step)
    before = _volume(_without_footnote(measure.before, step), step)
    if not (now and before and before.value):
        return None, None
    is_change = is_percentage(measure.change.amount, now.value - before.value, before)
    require(is_change, f"the change in {measure.name} is not that between its two years")
    return _number(now), _number(before)
