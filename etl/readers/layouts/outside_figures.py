"""What others have stated or forecast is kept apart, so that no result can rest on it."""

from etl.context import ReadContext
from etl.errors import CellError
from etl.files.sheet import Line, Sheet
from etl.parsing.cells import is_missing, slug
from etl.parsing.table import Table
from etl.tidy.batch import OUTSIDE_FIGURES, Batch
from etl.tidy.checking import figure_batch
from etl.tidy.figure import Figure

_NEEDED = {"subject", "measure", "period", "value", "unit"}
_TELLING = {"made_in", "definition"}
_FIELDS = {name: name for name in (*_NEEDED, *_TELLING, "price_year", "source_id")}


def read_outside_figures(sheet: Sheet, context: ReadContext) -> Batch | None:
    if (table := Table.find(sheet, _is_header)) is None:
        return None
    columns, figures = table.columns(_FIELDS), []
    for line in table.body:
        cells = {name: line.cell(columns.get(name)) for name in _FIELDS}
        with table.at(line):
            if is_missing(cells["subject"]) or is_missing(cells["measure"]):
                raise CellError("The subject or the measure is empty. Fill it in.")
        figures.append(Figure(line, cells.pop("subject"), cells.pop("measure"), **cells))  # type: ignore[arg-type]
    return figure_batch(table, OUTSIDE_FIGURES, figures, context)


def _is_header(line: Line) -> bool:
    headings = set(map(slug, line.cells))
    return headings >= _NEEDED and bool(headings & _TELLING)
