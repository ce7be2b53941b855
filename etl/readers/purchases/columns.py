"""Finding an order book's header, and the column of each field."""

from dataclasses import dataclass

from etl.context import ReadContext
from etl.errors import Ask, CellError
from etl.files.sheet import Line, Sheet
from etl.parsing.cells import slug, words
from etl.parsing.headings import split_heading
from etl.parsing.table import Table
from etl.parsing.units import parse_unit
from etl.words import groups, pattern

REQUIRED = ("date", "price", "volume")
_FIELDS = tuple(groups("purchases.headings"))
_FIELD_OF_DIMENSIONS = {("money", "power"): "price", ("power",): "volume"}
# How sure it is that a column holds a field. The lowest counts.
_SAID, _CLEAR, _LIKELY = range(3)


@dataclass(frozen=True)
class Column:
    index: int
    heading: str
    field: str
    unit: str
    """What the heading or the user says of its unit; empty if nothing."""
    rank: int

    @property
    def handle(self) -> str:
        """What names the column in an option."""
        return self.heading if self.heading and "=" not in self.heading else str(self.index + 1)


def find_orders(sheet: Sheet, context: ReadContext) -> Table | None:
    """Find the table whose header has a date, a price and a volume."""
    return Table.find(sheet, lambda line: _fields(line, context) >= set(REQUIRED))


def names_suppliers_or_orders(sheet: Sheet, context: ReadContext) -> bool:
    """Say whether a sheet has the columns that only an order book has together."""

    def is_header(line: Line) -> bool:
        fields = _fields(line, context)
        return fields >= set(REQUIRED) and bool(fields & {"supplier", "order_number", "terms"})

    return Table.find(sheet, is_header, strict=False) is not None


def columns_of(table: Table, context: ReadContext) -> dict[str, Column]:
    """Choose each field's column, and ask where two have the same claim."""
    chosen: dict[str, Column] = {}
    for column in sorted(_candidates(table.header, context), key=lambda each: each.rank):
        first = chosen.setdefault(column.field, column)
        if first is not column and first.rank == column.rank:
            problem = f"Both {first.heading!r} and {column.heading!r} could be the {first.field}."
            asks = [Ask("columns", f"{each.handle}={each.field}") for each in (first, column)]
            raise table.refusal(table.header, problem, *(asks if first.rank != _SAID else ()))
    used = {column.index for column in chosen.values()}
    unused = (cell for index, cell in enumerate(table.header.cells) if cell and index not in used)
    context.leave_out("as columns that an order does not need", unused)
    context.column_roles += [f"{each.heading}: {each.field}" for each in chosen.values()]
    return chosen


def _fields(line: Line, context: ReadContext) -> set[str]:
    try:
        return {column.field for column in _candidates(line, context)}
    except CellError as error:
        raise error.in_file("--column", None) from None


def _candidates(header: Line, context: ReadContext) -> list[Column]:
    found = []
    for index, heading in enumerate(header.cells):
        meaning = context.meaning(heading, column=index + 1)
        if meaning is None:
            found.append(_by_heading(index, heading))
        elif meaning != "ignore":
            found.append(_as_said(index, heading, meaning))
    return [column for column in found if column]


def _by_heading(index: int, heading: str) -> Column | None:
    name, unit = _split(heading)
    by_name, by_unit = _field_called(name), _field_measured_in(unit)
    if by_name:
        is_clear = by_name not in ("price", "volume") or by_name == by_unit
        return Column(index, heading, by_name, unit, _CLEAR if is_clear else _LIKELY)
    if pattern("purchases.other_dates").fullmatch(words(name)):
        return Column(index, heading, "date", "", _LIKELY)
    # Plain watts under another name are one module's rating, as in `Power (Wp)`.
    is_rating = name and parse_unit(unit) == parse_unit("W")
    return Column(index, heading, by_unit, unit, _LIKELY) if by_unit and not is_rating else None


def _as_said(index: int, heading: str, meaning: str) -> Column:
    """A meaning is read as a heading is. A column that is only picked holds the price."""
    name, unit = _split(meaning or "price")
    field = slug(name) if slug(name) in _FIELDS else _field_called(name)
    field = field or _field_measured_in(unit)
    if field is None:
        raise CellError(f"{meaning!r} is no part of an order. Use {', '.join(_FIELDS)} or ignore.")
    return Column(index, heading, field, unit or _split(heading)[1], _SAID)


def _split(heading: str) -> tuple[str, str]:
    return ("", heading) if _field_measured_in(heading) else split_heading(heading)


def _field_called(name: str) -> str | None:
    plain = words(name)
    called = (each for each in _FIELDS if pattern(f"purchases.headings.{each}").fullmatch(plain))
    return next(called, None)


def _field_measured_in(text: str) -> str | None:
    unit = parse_unit(text) if text else None
    return _FIELD_OF_DIMENSIONS.get(unit.dimensions) if unit else None
