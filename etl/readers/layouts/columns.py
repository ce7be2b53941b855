"""A column's own heading and cells show what it is for."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import Enum
from itertools import filterfalse

from etl.context import ReadContext
from etl.files.sheet import Line
from etl.parsing.cells import is_missing, slug, words
from etl.parsing.headings import split_heading
from etl.parsing.numbers import is_number
from etl.parsing.period_headings import ESTIMATE, PeriodHeading, read_period_heading
from etl.parsing.periods import part_of_year
from etl.parsing.units import parse_unit, scale_of
from etl.readers.layouts.grids import Grid
from etl.readers.layouts.vocabulary import field_of, is_known, is_one_of, mentions

_CELLS_SAMPLED = 1000


class Role(Enum):
    """A role says what a column is for, in the words of a dry run or of a note."""

    PERIOD = "the period"
    PART_OF_YEAR = "the month or quarter"
    VALUES = "figures"
    LABEL = "what each row is"
    REGION = "the region"
    FIRM = "the firm"
    UNIT = "the unit"
    PRICE_YEAR = "the year of the money"
    SOURCE = "the source"
    CAPTION = "the currency, scale or basis"
    LENGTH = "the period's length"
    ESTIMATE_FLAG = "whether it is an estimate"
    PART = "the segment, scenario or statistic"
    TEXT = "text, which may tell rows apart"
    UNUSED = "as columns that hold no figures of their own"
    IGNORED = "as asked"
    EMPTY = "as empty"
    NO_HISTORY = "as estimates, or not whole periods"
    TRANSLATION = "as translations"
    RELATIVE = "as changes or shares"


LEFT_OUT = (Role.UNUSED, Role.IGNORED, Role.EMPTY, Role.TRANSLATION, Role.RELATIVE)
ROLE_OF_FIELD = {
    "series": Role.LABEL,
    "item": Role.LABEL,
    "region": Role.REGION,
    "firm": Role.FIRM,
    "unit": Role.UNIT,
    "price_year": Role.PRICE_YEAR,
    "source_id": Role.SOURCE,
}


@dataclass(frozen=True)
class Column:
    """A column holds its heading, its first cells and what the user has said of it."""

    index: int
    heading: str
    handle: str
    """An option calls the column by its heading, or by its number if that would be unclear."""
    cells: tuple[str, ...]
    """These are the first of the column's different cells that are not missing."""
    said: str | None
    captions: tuple[str, ...]
    period: PeriodHeading | None
    role: Role = Role.TEXT

    @property
    def name(self) -> str:
        return self.heading or f"column {self.index + 1}"

    @property
    def field(self) -> str | None:
        if self.said is not None:
            return self.said
        is_value = field_of(split_heading(self.heading)[0]) == "value"
        return "value" if is_value else field_of(self.heading)

    @property
    def span(self) -> tuple[str, int | None] | None:
        return (self.period.text, self.period.months) if self.period else None

    @property
    def is_numeric(self) -> bool:
        return 2 * sum(map(is_number, self.cells)) >= len(self.cells)


@dataclass(frozen=True)
class Columns:
    """These are a table's columns, each with its role."""

    each: list[Column]

    def of(self, *roles: Role) -> list[Column]:
        return [column for column in self.each if column.role in roles]

    @property
    def dated(self) -> list[Column]:
        """These are the columns of figures that are headed by a period."""
        return [column for column in self.of(Role.VALUES) if column.period]

    def at(self, role: Role) -> int | None:
        return next((column.index for column in self.each if column.role is role), None)

    def has_field(self, field: str) -> bool:
        return any(column.field == field for column in self.of(Role.LABEL, Role.VALUES))

    def giving(self, role: Role, columns: list[Column]) -> "Columns":
        chosen = {column.index for column in columns}
        return Columns([replace(c, role=role) if c.index in chosen else c for c in self.each])


def _is_flag(column: Column) -> bool:
    is_yes_or_no = all(is_one_of("yes", cell) or is_one_of("no", cell) for cell in column.cells)
    return is_yes_or_no and bool(
        re.fullmatch(rf"(is )?({ESTIMATE})( flag)?", words(column.heading))
    )


def _is_money_or_scale(cell: str) -> bool:
    unit, is_word = parse_unit(cell), len(cell) > 2 and cell[0].isalpha()
    return is_word and bool((unit and unit.dimensions == ("money",)) or scale_of(cell))


def _holds_parts(column: Column) -> bool:
    if is_one_of("numbered_parts", column.heading) and all(map(is_number, column.cells)):
        return True
    return column.field == "period" and any(map(part_of_year, column.cells))


def _holds_values(column: Column, grid: Grid) -> bool:
    if column.said is not None or column.field == "value" or is_known(column.heading):
        return True
    is_row_number = not column.heading and column.index < (grid.period_column or 0)
    is_code = (
        column.field or mentions("codes", column.heading) or is_one_of("dates", column.heading)
    )
    return column.is_numeric and not (is_row_number or is_code)


def _qualifies(column: Column, kind: str) -> bool:
    return column.said is None and is_one_of(f"qualifiers.{kind}", column.heading)


# The first rule that holds gives a column its role, unless its heading names a field.
_ROLE_RULES: tuple[tuple[Role, Callable[[Column, Grid], object]], ...] = (
    (Role.NO_HISTORY, lambda column, _: column.period and column.period.why_not),
    (Role.VALUES, lambda column, _: column.period),
    (Role.EMPTY, lambda column, _: not column.cells and column.field != "value"),
    (Role.CAPTION, lambda column, _: _qualifies(column, "caption")),
    (Role.LENGTH, lambda column, _: _qualifies(column, "length")),
    (Role.ESTIMATE_FLAG, lambda column, _: column.said is None and _is_flag(column)),
    (Role.PART, lambda column, _: _qualifies(column, "part")),
    (Role.CAPTION, lambda column, _: column.cells and all(map(_is_money_or_scale, column.cells))),
    (Role.PART_OF_YEAR, lambda column, grid: not grid.periods and _holds_parts(column)),
    (Role.VALUES, lambda column, grid: not grid.periods and _holds_values(column, grid)),
    (
        Role.UNUSED,
        lambda column, _: column.field == "note" or mentions("publication_dates", column.heading),
    ),
    (
        Role.UNUSED,
        lambda column, _: all(is_number(c) or read_period_heading(c) for c in column.cells),
    ),
)


def columns_by_themselves(grid: Grid, context: ReadContext) -> Columns:
    """Give each column the role that it has, whatever the others are."""
    width = max(len(line.cells) for line in (grid.table.header, *grid.table.body))
    columns = (_column(index, grid, context) for index in range(width))
    return Columns([replace(each, role=_role(each, grid)) for each in columns])


def _column(index: int, grid: Grid, context: ReadContext) -> Column:
    header, captions = grid.table.header, grid.captions.get(index, ())
    heading, period = header.cell(index), grid.periods.get(index)
    cells = dict.fromkeys(line.cell(index) for line in grid.table.body)
    present = tuple(filterfalse(is_missing, cells))[:_CELLS_SAMPLED]
    said = context.meaning(heading, column=index + 1)
    if period and any(context.meaning(each, column=0) == "ignore" for each in captions):
        said = "ignore"
    return Column(index, heading, _handle(index, header), present, said, captions, period)


def _handle(index: int, header: Line) -> str:
    heading = header.cell(index)
    is_unique = list(map(slug, header.cells)).count(slug(heading)) == 1
    return heading if slug(heading) and is_unique and "=" not in heading else str(index + 1)


def _role(column: Column, grid: Grid) -> Role:
    if column.said == "ignore":
        return Role.IGNORED
    if column.index == grid.period_column:
        return Role.PERIOD
    if not column.period and column.field in ROLE_OF_FIELD:
        return ROLE_OF_FIELD[column.field]
    return next((role for role, holds in _ROLE_RULES if holds(column, grid)), Role.TEXT)
