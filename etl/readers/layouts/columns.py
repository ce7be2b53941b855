"""What each column of a table is for."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from enum import Enum

from etl.context import ReadContext
from etl.errors import Ask
from etl.parsing.cells import is_missing, slug, words
from etl.parsing.headings import split_heading
from etl.parsing.numbers import is_number
from etl.parsing.period_headings import ESTIMATE, PeriodHeading, read_period_heading
from etl.parsing.periods import part_of_year
from etl.parsing.phrases import CHANGE, read_phrase
from etl.parsing.units import parse_unit, scale_of
from etl.readers.layouts.axes import Grid
from etl.readers.layouts.vocabulary import FIELDS, field_of, is_known, is_one_of, mentions

_CELLS_SAMPLED = 1000


class Role(Enum):
    """What a column is for. Its value says so in a dry run, or in the note on what was left out."""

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
_ROLE_OF_FIELD = {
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
    """A column of a table, with what the user has said of it."""

    index: int
    heading: str
    handle: str
    """What an option calls it: its heading, or its number if that would be unclear."""
    cells: tuple[str, ...]
    """The first of its different cells that are not missing."""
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
    def is_numeric(self) -> bool:
        return 2 * sum(map(is_number, self.cells)) >= len(self.cells)


@dataclass(frozen=True)
class Columns:
    """A table's columns, each with its role."""

    each: list[Column]

    def of(self, *roles: Role) -> list[Column]:
        return [column for column in self.each if column.role in roles]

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


def columns_of(grid: Grid, context: ReadContext) -> Columns:
    """Give each column the role that it has by itself, and then settle those that compete."""
    columns = Columns([replace(each, role=_role(each, grid)) for each in _columns(grid, context)])
    for settle in (_one_for_each_field, _places, _label, _levels_in_own_money, _one_block):
        columns = settle(columns, grid, context)
    for role in LEFT_OUT:
        named = (each for each in columns.of(role) if each.heading or each.cells)
        context.leave_out(role.value, (each.name for each in named))
    for column in columns.of(Role.NO_HISTORY):
        context.leave_out(column.period.why_not if column.period else "", [column.name])
    return columns


def _columns(grid: Grid, context: ReadContext) -> Iterator[Column]:
    header, body = grid.table.header, grid.table.body
    uses = Counter(map(slug, header.cells))
    for index in range(max(len(line.cells) for line in (header, *body))):
        heading, captions = header.cell(index), grid.captions.get(index, ())
        cells = dict.fromkeys(line.cell(index) for line in body)
        present = tuple(cell for cell in cells if not is_missing(cell))[:_CELLS_SAMPLED]
        is_clear = slug(heading) and uses[slug(heading)] == 1 and "=" not in heading
        said = context.meaning(heading, column=index + 1)
        if index in grid.periods and "ignore" in (
            context.meaning(each, column=0) for each in captions
        ):
            said = "ignore"
        handle = heading if is_clear else str(index + 1)
        yield Column(index, heading, handle, present, said, captions, grid.periods.get(index))


def _role(column: Column, grid: Grid) -> Role:
    if column.said == "ignore":
        return Role.IGNORED
    if column.index == grid.period_column:
        return Role.PERIOD
    if not column.period and column.field in _ROLE_OF_FIELD:
        return _ROLE_OF_FIELD[column.field]
    return next((role for role, holds in _ROLE_RULES if holds(column, grid)), Role.TEXT)


def _one_for_each_field(columns: Columns, grid: Grid, context: ReadContext) -> Columns:
    """Keep one of the columns that give the same field. One of values displaces other numbers."""
    values = [each for each in columns.of(Role.VALUES) if each.field == "value" and not each.period]
    if values:
        columns = columns.giving(Role.UNUSED, columns.of(Role.VALUES)).giving(Role.VALUES, values)
    for field in (*_ROLE_OF_FIELD, "value"):
        rivals = values if field == "value" else columns.of(_ROLE_OF_FIELD[field])
        rivals = sorted((each for each in rivals if each.field == field), key=_preference)
        if rivals[1:] and not rivals[0].said and field not in ("region", "firm"):
            problem = f"Both {rivals[0].name!r} and {rivals[1].name!r} give the {field}."
            asks = (Ask("columns", f"{each.handle}=ignore") for each in reversed(rivals))
            raise grid.table.readings(grid.table.header, problem, *asks)
        columns = columns.giving(Role.UNUSED if field == "value" else Role.TEXT, rivals[1:])
    return columns


def _preference(column: Column) -> tuple[bool, bool, int]:
    order = list(FIELDS).index(slug(column.heading)) if slug(column.heading) in FIELDS else -1
    return not column.said, not column.cells, order


def _beside_figures(columns: Columns, grid: Grid) -> list[Column]:
    return [each for each in columns.of(Role.TEXT) if each.index < min(grid.periods, default=1e9)]


def _places(columns: Columns, grid: Grid, context: ReadContext) -> Columns:
    """Take a column of known places, beside another of labels, for the region."""
    texts = _beside_figures(columns, grid)
    if not grid.periods or columns.of(Role.REGION) or len(texts) < 2:
        return columns
    places = [
        each
        for each in texts
        if not mentions("codes", each.heading)
        and 2 * sum(map(context.is_region, each.cells)) > len(each.cells)
    ]
    return columns.giving(Role.REGION, places[:1])


def _label(columns: Columns, grid: Grid, context: ReadContext) -> Columns:
    """Choose the column that names each row's series or item, if the headings do not."""
    if labels := sorted(columns.of(Role.LABEL), key=lambda each: each.field != "item"):
        label, others = labels[0], labels[1:]
        # An `Item` of products, beside a named price, only tells the rows apart.
        is_product = label.field == "item" and not any(map(is_known, label.cells))
        is_priced = not (grid.periods or columns.has_field("value") or context.options.rows)
        return columns.giving(Role.TEXT, labels if is_product and is_priced else others)
    texts = _beside_figures(columns, grid)
    if not grid.periods and len(columns.of(Role.VALUES)) != 1:
        return columns
    known = [each for each in texts if any(map(is_known, each.cells))]
    named = [each for each in texts if is_one_of("row_names", each.heading)]
    plain = _plain_labels(texts or columns.of(Role.PART)) if grid.periods else []
    return columns.giving(Role.LABEL, (known or named or plain)[:1])


def _plain_labels(texts: list[Column]) -> list[Column]:
    """List the columns that could name rows. Alone, even one of scenarios or products does."""
    unlikely = "technology" if len(texts) == 1 else "dimensions"
    return [
        each
        for each in texts
        if not (mentions("codes", each.heading) or is_one_of(unlikely, each.heading))
    ]


def _levels_in_own_money(columns: Columns, grid: Grid, context: ReadContext) -> Columns:
    """Set aside the periods that are given again as a change, or in dollars for convenience."""
    periods = [each for each in columns.of(Role.VALUES) if each.period]
    relative = [each for each in periods if any(map(_is_relative, each.captions))]
    levels = {_span(each) for each in periods if each not in relative}
    columns = columns.giving(Role.RELATIVE, [each for each in relative if _span(each) in levels])
    currencies = {each: _currency(each) for each in columns.of(Role.VALUES) if each.period}
    usual = max(currencies.values(), key=list(currencies.values()).count, default="")
    own = {_span(each) for each, currency in currencies.items() if currency == usual}
    foreign = [each for each, currency in currencies.items() if currency not in (usual, "")]
    return columns.giving(Role.TRANSLATION, [each for each in foreign if _span(each) in own])


def _is_relative(caption: str) -> bool:
    return bool(CHANGE.search(caption.lower())) or is_one_of("derived", caption)


def _currency(column: Column) -> str:
    texts = (column.period.unit if column.period else "", *column.captions)
    return next((min(named) for text in texts if (named := read_phrase(text).currencies)), "")


def _span(column: Column) -> tuple[str, int | None] | None:
    return (column.period.text, column.period.months) if column.period else None


def _one_block(columns: Columns, grid: Grid, context: ReadContext) -> Columns:
    """Where the periods repeat under other words, read the block that the user has picked."""
    periods = [each for each in columns.of(Role.VALUES) if each.period]
    picked = [
        each
        for each in periods
        if any(context.meaning(caption, column=0) == "" for caption in each.captions)
    ]
    if picked:
        return columns.giving(Role.IGNORED, [each for each in periods if each not in picked])
    uses = Counter(map(_span, periods))
    repeated = [each for each in periods if uses[_span(each)] > 1]
    shared = {
        text
        for each in repeated
        for text in each.captions
        if all(text in other.captions for other in repeated)
    }
    names = list(
        dict.fromkeys(text for each in repeated for text in each.captions if text not in shared)
    )
    if not names or all(context.is_region(name) or is_known(name) for name in names):
        return columns
    problem = f"The periods repeat, for {' and '.join(names)}. Which is meant?"
    raise grid.table.refusal(grid.table.header, problem, *(Ask("columns", name) for name in names))
