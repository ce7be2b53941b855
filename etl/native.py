"""pvcost's own four layouts: market, firm figures, firms and sources."""

from collections.abc import Callable

from etl.batch import FIRM_FIGURES, FIRMS, MARKET, SOURCES, Batch, Layout, Record
from etl.cells import is_missing, slug
from etl.context import ReadContext
from etl.errors import CellError
from etl.figures import Figure, figure_batch, parse_year
from etl.sheet import Line, Sheet
from etl.table import Table

_HEADINGS = {
    "series": "indicator variable",
    "region": "country market",
    "firm": "company ticker",
    "period": "year quarter month date",
    "item": "line_item",
    "value": "amount",
    "unit": "units",
    "price_year": "base_year dollar_year",
    "source_id": "source",
    **dict.fromkeys(["name", "cik", "technology", "diversified_from"], ""),
    **dict.fromkeys(["publisher", "title", "url", "quality"], ""),
    "note": "notes",
}
_FIELDS = {
    heading: field for field, others in _HEADINGS.items() for heading in (field, *others.split())
}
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
    columns = table.columns(_FIELDS)
    if ignored := [cell for cell in table.header.filled if slug(cell) not in _FIELDS]:
        context.note(f"Columns not used: {', '.join(ignored)}.")
    for line in table.footnotes:
        context.note(f"Line {line.number} skipped as a footnote.")

    def cells_of(line: Line) -> Cells:
        return lambda field: line.cell(columns.get(field))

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
    fields = {_FIELDS.get(slug(cell)) for cell in line.cells}
    if {"period", "value"} <= fields:
        return FIRM_FIGURES if fields & {"item", "firm"} else MARKET
    if fields & {"period", "value"}:
        return None
    if "firm" in fields and fields & {"name", "cik", "technology", "diversified_from"}:
        return FIRMS
    if "source_id" in fields and fields & {"publisher", "title"}:
        return SOURCES
    return None


def _figure(layout: Layout, line: Line, cell: Cells) -> Figure:
    owner, quantity = ("region", "series") if layout is MARKET else ("firm", "item")
    fields = (owner, quantity, "period", "value", "unit", "price_year", "source_id")
    return Figure(line, *map(cell, fields))


def _firm(cell: Cells, context: ReadContext) -> Record:
    cik, year = cell("cik").removesuffix(".0"), cell("diversified_from")
    if not (is_missing(cik) or cik.isdecimal()):
        raise CellError(f"cik is {cik!r}. Write the SEC's number in digits, or nothing.")
    return {
        "firm": context.firm(cell("firm")),
        "name": cell("name") or None,
        "cik": None if is_missing(cik) else str(int(cik)),
        "technology": _one_of(cell, "technology", _TECHNOLOGIES),
        "diversified_from": None if is_missing(year) else parse_year(year, "diversified_from"),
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
