"""Columns that compete, such as two of labels or two for one period, have their roles settled."""

from collections import Counter
from collections.abc import Set

from etl.context import ReadContext
from etl.errors import Ask
from etl.parsing.cells import slug
from etl.parsing.phrases import CHANGE, read_phrase
from etl.readers.layouts.columns import (
    LEFT_OUT,
    ROLE_OF_FIELD,
    Column,
    Columns,
    Role,
    columns_by_themselves,
)
from etl.readers.layouts.grids import Grid
from etl.readers.layouts.vocabulary import FIELDS, is_known, is_one_of, mentions


def columns_of(grid: Grid, context: ReadContext) -> Columns:
    """Give each column the role that it has by itself, and then settle those that compete."""
    columns = columns_by_themselves(grid, context)
    for settle in _RULES:
        columns = settle(columns, grid, context)
    for role in LEFT_OUT:
        named = (each for each in columns.of(role) if each.heading or each.cells)
        context.leave_out(role.value, (each.name for each in named))
    for column in columns.of(Role.NO_HISTORY):
        context.leave_out(column.period.why_not if column.period else "", [column.name])
    return columns


def _one_of_values(columns: Columns, grid: Grid, context: ReadContext) -> Columns:
    """Let a column that is headed as the value displace all other numbers."""
    values = [each for each in columns.of(Role.VALUES) if each.field == "value" and not each.period]
    if not values:
        return columns
    best = _ranked(values, grid)[:1]
    return columns.giving(Role.UNUSED, columns.of(Role.VALUES)).giving(Role.VALUES, best)


def _one_for_each_field(columns: Columns, grid: Grid, context: ReadContext) -> Columns:
    for field, role in ROLE_OF_FIELD.items():
        rivals = [each for each in columns.of(role) if each.field == field]
        columns = columns.giving(Role.TEXT, _ranked(rivals, grid)[1:])
    return columns


def _ranked(rivals: list[Column], grid: Grid) -> list[Column]:
    """Put the best of one field's columns first, or ask. Two of regions or firms are usual."""
    rivals = sorted(rivals, key=_preference)
    if rivals[1:] and not rivals[0].said and rivals[0].field not in ("region", "firm"):
        problem = f"Both {rivals[0].name!r} and {rivals[1].name!r} give the {rivals[0].field}."
        asks = (Ask("columns", f"{each.handle}=ignore") for each in reversed(rivals))
        raise grid.table.readings(grid.table.header, problem, *asks)
    return rivals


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


def _label_by_cells(columns: Columns, grid: Grid, context: ReadContext) -> Columns:
    """Choose the column that names each row's series or item, if no heading does."""
    if columns.of(Role.LABEL) or not (grid.periods or len(columns.of(Role.VALUES)) == 1):
        return columns
    texts = _beside_figures(columns, grid)
    known = [each for each in texts if any(map(is_known, each.cells))]
    named = _named_labels(texts, columns)
    plain = _plain_labels(texts or columns.of(Role.PART)) if grid.periods else []
    return columns.giving(Role.LABEL, [*known, *named, *plain][:1])


def _named_labels(texts: list[Column], columns: Columns) -> list[Column]:
    """List the columns that are headed as names of rows, unless the values have a known name."""
    if any(is_known(each.heading) for each in columns.of(Role.VALUES)):
        return []
    return [each for each in texts if is_one_of("row_names", each.heading)]


def _plain_labels(texts: list[Column]) -> list[Column]:
    """List the columns that could name rows. Alone, even one of scenarios or products does."""
    unlikely = "technology" if len(texts) == 1 else "dimensions"
    return [
        each
        for each in texts
        if not (mentions("codes", each.heading) or is_one_of(unlikely, each.heading))
    ]


def _one_label(columns: Columns, grid: Grid, context: ReadContext) -> Columns:
    """Prefer items to series. Items that are products, beside a named price, are only text."""
    items = [each for each in columns.of(Role.LABEL) if each.field == "item"]
    if not items:
        return columns
    is_priced = not (grid.periods or columns.has_field("value") or context.options.rows)
    are_products = is_priced and not any(map(is_known, items[0].cells))
    columns = columns.giving(Role.TEXT, columns.of(Role.LABEL))
    return columns if are_products else columns.giving(Role.LABEL, items)


def _levels(columns: Columns, grid: Grid, context: ReadContext) -> Columns:
    """Set aside the periods that are given again as a change or a share."""
    relative = [each for each in columns.dated if any(map(_is_relative, each.captions))]
    levels = {each.span for each in columns.dated if each not in relative}
    return columns.giving(Role.RELATIVE, [each for each in relative if each.span in levels])


def _is_relative(caption: str) -> bool:
    return bool(CHANGE.search(caption.lower())) or is_one_of("derived", caption)


def _own_money(columns: Columns, grid: Grid, context: ReadContext) -> Columns:
    """Set aside the periods that are given again in another currency, for convenience."""
    currencies = {each: _currency(each) for each in columns.dated}
    usual = max(currencies.values(), key=list(currencies.values()).count, default="")
    own = {each.span for each in currencies if currencies[each] == usual}
    foreign = [each for each in currencies if currencies[each] not in (usual, "")]
    return columns.giving(Role.TRANSLATION, [each for each in foreign if each.span in own])


def _currency(column: Column) -> str:
    texts = (column.period.unit if column.period else "", *column.captions)
    return next((min(named) for text in texts if (named := read_phrase(text).currencies)), "")


def _one_block(columns: Columns, grid: Grid, context: ReadContext) -> Columns:
    """Where the periods repeat under other words, read the block that the user has picked."""
    others = [each for each in columns.dated if not _is_picked(each, context)]
    if others != columns.dated:
        return columns.giving(Role.IGNORED, others)
    names = _block_names(columns.dated)
    if all(context.is_region(name) or is_known(name) for name in names):
        return columns
    problem = f"The periods repeat, for {' and '.join(names)}. Which is meant?"
    raise grid.table.refusal(grid.table.header, problem, *(Ask("columns", name) for name in names))


def _one_version(columns: Columns, grid: Grid, context: ReadContext) -> Columns:
    """Ask which is meant, where a period stands both as first reported and as restated."""
    restated = [each for each in columns.dated if mentions("restatements", each.heading)]
    first = [each for each in columns.dated if each not in restated]
    twice = {each.span for each in restated} & {each.span for each in first}
    if not twice:
        return columns
    asks = (
        Ask("columns", _ignoring(first, twice), hint="the restated figures count"),
        Ask("columns", _ignoring(restated, twice), hint="the first figures count"),
    )
    raise grid.table.readings(grid.table.header, "A period is also given as restated.", *asks)


def _ignoring(columns: list[Column], spans: Set[object]) -> tuple[str, ...]:
    return tuple(f"{each.handle}=ignore" for each in columns if each.span in spans)


def _is_picked(column: Column, context: ReadContext) -> bool:
    return any(context.meaning(caption, column=0) == "" for caption in column.captions)


def _block_names(dated: list[Column]) -> list[str]:
    """List the captions that tell apart the columns whose periods repeat."""
    uses = Counter(each.span for each in dated)
    repeated = [each.captions for each in dated if uses[each.span] > 1]
    texts = dict.fromkeys(text for captions in repeated for text in captions)
    return [text for text in texts if not all(text in captions for captions in repeated)]


_RULES = (
    _one_for_each_field,
    _one_of_values,
    _places,
    _label_by_cells,
    _one_label,
    _levels,
    _own_money,
    _one_block,
    _one_version,
)
