"""What each column of a table is for."""

import re
from dataclasses import dataclass

from etl.context import ReadContext
from etl.errors import Ask
from etl.parsing.cells import is_missing, slug
from etl.parsing.headings import split_heading
from etl.parsing.numbers import is_number
from etl.parsing.periods import part_of_year
from etl.readers.layouts.axes import Grid
from etl.readers.layouts.fields import OF_FIGURES, field_of, preference
from etl.readers.layouts.qualifiers import Qualifier, qualifier_of
from etl.tidy.statement_lines import line_item
from etl.tidy.vocabulary import SERIES

_CODE = re.compile(r"(^|_)(code|id|iso\d?|rank|unnamed|flags?|notes?|附注|序号)(_|$)")
_NAMES_ROWS = re.compile(r"(indicator|series)_name|data_type")
DIMENSION = re.compile(
    r"technology|scenario|case|grid_connection|product|coicop|freq.*|type|status"
)


@dataclass(frozen=True)
class Roles:
    fields: dict[str, int]
    values: list[int]
    label: int | None
    """The column that names each row's series or item, if the headings do not."""
    part: int | None
    """That of a month or a quarter, beside a column of years."""
    texts: list[int]
    """The others that hold anything."""
    qualifiers: dict[int, Qualifier]
    """Those of them that bear on the figures' meaning."""

    def qualifying(self, kind: Qualifier) -> list[int]:
        return [column for column, each in self.qualifiers.items() if each == kind]


def roles_of(grid: Grid, context: ReadContext) -> Roles:
    header, body = grid.table.header, grid.table.body
    width = max((len(line.cells) for line in (header, *body)), default=0)
    cells = {
        column: list(dict.fromkeys(cell for line in body if (cell := line.cell(column))))
        for column in range(width)
    }
    ignored = [at for at in cells if context.meaning(header.cell(at), column=at + 1) == "ignore"]
    context.leave_out("as asked", (column_name(grid, at) for at in ignored))
    free = [at for at in cells if at not in (*ignored, *grid.periods, grid.period_column)]
    fields = _fields(grid, free, cells, context)
    free = [at for at in free if at not in fields.values()]
    context.leave_out(
        "as empty", (header.cell(at) for at in free if header.cell(at) and not cells[at])
    )
    qualifiers = {
        at: kind
        for at in free
        if cells[at]
        and context.meaning(header.cell(at), column=at + 1) is None
        and (kind := qualifier_of(header.cell(at), cells[at][:50]))
        # Alone beside the periods, a segment or a scenario is each row's label.
        and not (kind == "part" and grid.periods and len(free) == 1 and "item" not in fields)
    }
    free = [at for at in free if cells[at] and at not in qualifiers]
    label, part = fields.get("item", fields.get("series")), None
    if grid.periods:
        values = [at for at in grid.periods if at not in ignored]
        at_left = [at for at in free if at < min(grid.periods)]
        if "region" not in fields and len(at_left) > 1:
            places = [at for at in at_left if _holds_places(header.cell(at), cells[at], context)]
            fields |= {"region": places[0]} if places else {}
        if label is None:
            label = _label_column(grid, [at for at in at_left if at != fields.get("region")], cells)
    else:
        part = next((at for at in free if _holds_parts(header.cell(at), cells[at])), None)
        values = [at for at in free if at != part and _holds_values(grid, at, cells[at], context)]
        if "value" in fields:
            values = [fields["value"]]
        if label is None and len(values) == 1:
            named = [at for at in free if at not in (*values, part)]
            label = _label_column(grid, named, cells, only_if_known=True)
    texts = [at for at in free if at not in (*values, label, part, *fields.values())]
    return Roles(fields, values, label, part, sorted([*texts, *qualifiers]), qualifiers)


def column_name(grid: Grid, column: int) -> str:
    return grid.table.header.cell(column) or f"column {column + 1}"


def is_known(label: str) -> bool:
    name = split_heading(label)[0]
    return slug(name) in SERIES or line_item(name) is not None


def _fields(
    grid: Grid, columns: list[int], cells: dict[int, list[str]], context: ReadContext
) -> dict[str, int]:
    header, found = grid.table.header, dict[str, list[int]]()
    for column in columns:
        heading = header.cell(column)
        said = context.meaning(heading, column=column + 1)
        is_value = field_of(split_heading(heading)[0]) == "value"
        field = said if said is not None else "value" if is_value else field_of(heading)
        if field in OF_FIGURES and field != "period" and not (field == "value" and grid.periods):
            found.setdefault(field, []).insert(0 if said else len(columns), column)
    for field, (first, *others) in found.items():
        is_said = context.meaning(header.cell(first), column=first + 1)
        if others and not is_said and field in ("region", "firm"):
            found[field].sort(key=lambda at: (not cells[at], preference(header.cell(at))))
        elif others and not is_said:
            names = f"{header.cell(first)!r} and {header.cell(others[0])!r}"
            ask = Ask("columns", f"{others[0] + 1}=ignore")
            raise grid.table.refusal(header, f"Both {names} give the {field}. Leave one out.", ask)
    return {field: places[0] for field, places in found.items()}


def _label_column(
    grid: Grid, columns: list[int], cells: dict[int, list[str]], *, only_if_known: bool = False
) -> int | None:
    headings = {at: slug(grid.table.header.cell(at)) for at in columns}
    known = [at for at in columns if any(map(is_known, cells[at][:500]))]
    named = [at for at in columns if _NAMES_ROWS.fullmatch(headings[at])]
    plain = [
        at
        for at in columns
        if not (only_if_known or _CODE.search(headings[at]) or all(map(is_number, cells[at])))
        and (
            (len(columns) == 1 and headings[at] != "technology")
            or not DIMENSION.fullmatch(headings[at])
        )
    ]
    return next(iter(known or named or plain), None)


def _holds_places(heading: str, cells: list[str], context: ReadContext) -> bool:
    return not _CODE.search(slug(heading)) and 2 * sum(map(context.is_region, cells)) > len(cells)


def _holds_parts(heading: str, cells: list[str]) -> bool:
    is_numbered = slug(heading) in ("month", "quarter", "half") and all(map(is_number, cells))
    return is_numbered or (field_of(heading) == "period" and any(map(part_of_year, cells)))


def _holds_values(grid: Grid, column: int, cells: list[str], context: ReadContext) -> bool:
    heading = grid.table.header.cell(column)
    if context.meaning(heading, column=column + 1) is not None or is_known(heading):
        return True
    is_row_number = not heading and column < (grid.period_column or 0)
    if is_row_number or _CODE.search(slug(heading)) or field_of(heading):
        return False
    present = [cell for cell in cells if not is_missing(cell)]
    return 2 * sum(map(is_number, present[:1000])) >= len(present[:1000])
