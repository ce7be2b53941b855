"""Two fixed layouts describe firms and sources."""

import re
from collections.abc import Callable

from etl.context import ReadContext
from etl.errors import CellError
from etl.files.sheet import Line, Sheet
from etl.parsing.cells import is_missing, slug
from etl.parsing.periods import is_moment, parse_month
from etl.parsing.table import Table
from etl.readers.layouts.vocabulary import FIELDS
from etl.tidy.batch import FIRMS, SOURCES, Batch, Layout, Record
from etl.tidy.checking import parse_year

# These are fields only here: in a table of figures they are ordinary headings.
_OF_LISTED_FIRMS = {name: name for name in ("stock_code", "parent", "product_label")}
_FIELDS = FIELDS | _OF_LISTED_FIRMS
_OF_FIRMS = {"name", "cik", "technology", "diversified_from", "fiscal_year_end", *_OF_LISTED_FIRMS}
# A spreadsheet drops the zeros before a code, and a vendor adds its exchange.
_STOCK_CODE = re.compile(r"(?i)(?:s[hzs][.:]?)?(\d{1,6})(?:\.0|\.s[hzs])?")
_TECHNOLOGIES = {
    **dict.fromkeys(["crystalline_silicon", "c_si", "csi", "silicon"], "crystalline silicon"),
    **dict.fromkeys(["thin_film", "thinfilm", "cdte", "cigs", "a_si"], "thin film"),
    "polysilicon": "polysilicon",
}
_QUALITIES = {name: name for name in ("published", "secondary", "derived", "estimate")}

Cells = Callable[[str], str]


def read_descriptions(sheet: Sheet, context: ReadContext) -> Batch | None:
    """Read a sheet of firms or of sources, or give None where it is neither."""
    table = Table.find(sheet, lambda line: _layout_of(line) is not None)
    if table is None or (layout := _layout_of(table.header)) is None:
        return None
    columns, records = table.columns(_FIELDS), []
    context.sheets_read.add(sheet.name)
    unknown = (cell for cell in table.header.filled if slug(cell) not in _FIELDS)
    context.leave_out("as columns that pvcost does not know", unknown)
    context.leave_out("as notes or totals", (f"line {line.number}" for line in table.footnotes))

    def cells_of(line: Line) -> Cells:
        return lambda field: line.cell(columns.get(field))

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
    if fields & {"period", "value"} or any(map(is_moment, line.filled)):
        return None
    if "firm" in fields and fields & _OF_FIRMS:
        return FIRMS
    if "source_id" in fields and fields & {"publisher", "title"}:
        return SOURCES
    return None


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
        "stock_code": _stock_code(cell("stock_code")),
        "parent": None if is_missing(cell("parent")) else context.firm(cell("parent")),
        "product_label": cell("product_label") or None,
    }


def _stock_code(text: str) -> str | None:
    if is_missing(text):
        return None
    if not (found := _STOCK_CODE.fullmatch(text)):
        raise CellError(
            f"stock_code is {text!r}. Write the six digits of Shanghai or Shenzhen, or nothing."
        )
    return found[1].zfill(6)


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
