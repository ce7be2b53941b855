"""pvcost's own four layouts: market, firm figures, firms and sources."""

import re
from collections.abc import Callable
from dataclasses import replace

from etl.context import ReadContext
from etl.errors import CellError
from etl.files.sheet import Line, Sheet
from etl.parsing.cells import is_missing, slug
from etl.parsing.headings import split_heading
from etl.parsing.periods import parse_month
from etl.parsing.table import Table
from etl.readers.layouts.fields import FIELDS, field_of
from etl.readers.layouts.wide import has_periods_across
from etl.tidy.batch import FIRM_FIGURES, FIRMS, MARKET, SOURCES, Batch, Layout, Record
from etl.tidy.checking import figure_batch, parse_year
from etl.tidy.figure import Figure

_TECHNOLOGIES = {
    **dict.fromkeys(["crystalline_silicon", "c_si", "csi", "silicon"], "crystalline silicon"),
    **dict.fromkeys(["thin_film", "thinfilm", "cdte", "cigs", "a_si"], "thin film"),
}
_QUALITIES = {name: name for name in ("published", "secondary", "derived", "estimate")}

Cells = Callable[[str], str]


def read_native(sheet: Sheet, context: ReadContext) -> Batch | None:
    """The sheet's rows, or None where it is in none of the layouts."""
    table = Table.find(sheet, lambda line: _layout_of(line) is not None)
    if table is None or (layout := _layout_of(table.header)) is None:
        return None
    table, unit = _without_unit(table.with_one_period_column())
    columns = table.columns(FIELDS)
    if ignored := [cell for cell in table.header.filled if slug(cell) not in FIELDS]:
        context.note(f"Columns not used: {', '.join(ignored)}.")
    for line in table.footnotes:
        context.note(f"Line {line.number} skipped as a footnote.")

    def cells_of(line: Line) -> Cells:
        return lambda field: line.cell(columns.get(field)) or (unit if field == "unit" else "")

    if layout in (MARKET, FIRM_FIGURES):
        figures = [_figure(layout, line, cells_of(line)) for line in table.body]
        return figure_batch(table, layout, figures, context)
    records = []
    for line in table.body:
        with table.at(line):
            cell = cells_of(line)
            if not cell(layout.key[0]):
                raise CellError(f"The {layout.key[0]} is empty. Fill it in, or remove the line.")
            described = _firm(cell, context) if layout is FIRMS else _source(cell)
            records.append({"line": line.number, **described})
    return Batch.of(sheet.name, layout, records)


def _layout_of(line: Line) -> Layout | None:
    fields = {field_of(cell) or _value_field(cell) for cell in line.cells}
    if {"period", "value"} <= fields:
        return FIRM_FIGURES if fields & {"item", "firm"} else MARKET
    if fields & {"period", "value"} or has_periods_across(line):
        return None
    if "firm" in fields and fields & {
        "name",
        "cik",
        "technology",
        "diversified_from",
        "fiscal_year_end",
    }:
        return FIRMS
    if "source_id" in fields and fields & {"publisher", "title"}:
        return SOURCES
    return None


def _value_field(heading: str) -> str | None:
    return "value" if field_of(split_heading(heading)[0]) == "value" else None


def _without_unit(table: Table) -> tuple[Table, str]:
    """Take the unit out of a heading such as `Value (USD/W)`."""
    cells = table.header.cells
    unit = next((split_heading(cell)[1] for cell in cells if _value_field(cell)), "")
    header = Line(table.header.number, tuple(_value_field(cell) or cell for cell in cells))
    return replace(table, header=header), unit


def _figure(layout: Layout, line: Line, cell: Cells) -> Figure:
    owner, quantity = ("region", "series") if layout is MARKET else ("firm", "item")
    amount = cell("value"), cell("unit"), cell("price_year")
    return Figure(line, cell(owner), cell(quantity), cell("period"), *amount, cell("source_id"))


def _firm(cell: Cells, context: ReadContext) -> Record:
    cik, year = re.sub(r"[.,]0$|[,. ](?=\d{3})", "", cell("cik")), cell("diversified_from")
    year_end = cell("fiscal_year_end")
    if not (is_missing(cik) or cik.isdecimal()):
        raise CellError(f"cik is {cik!r}. Write the SEC's number in digits, or nothing.")
    return {
        "firm": context.firm(cell("firm")),
        "name": cell("name") or None,
        "cik": None if is_missing(cik) else str(int(cik)),
        "technology": _one_of(cell, "technology", _TECHNOLOGIES),
        "diversified_from": None if is_missing(year) else parse_year(year, "diversified_from"),
        "fiscal_year_end": None if is_missing(year_end) else parse_month(year_end),
    }


def _source(cell: Cells) -> Record:
    texts = {
        name: cell(name) or None for name in ("source_id", "publisher", "title", "url", "note")
    }
    return texts | {"quality": _one_of(cell, "quality", _QUALITIES)}


def _one_of(cell: Cells, field: str, choices: dict[str, str]) -> str | None:
    text = cell(field)
    if is_missing(text):
        return None
    if slug(text) not in choices:
        allowed = ", ".join(dict.fromkeys(choices.values()))
        raise CellError(f"{field} is {text!r}. Write one of: {allowed}.")
    return choices[slug(text)]
