"""Any technology's table of prices and volumes, for the commands that need no warehouse."""

import re
from dataclasses import dataclass
from datetime import date
from itertools import accumulate, pairwise

from etl.context import ReadContext
from etl.errors import CellError, InputError
from etl.files.sheet import Line, Sheet
from etl.options import DateOrder
from etl.parsing.cells import is_missing, slug
from etl.parsing.numbers import infer_decimal_mark, is_number, parse_number
from etl.parsing.period_headings import PeriodHeading, read_period_heading
from etl.parsing.periods import infer_date_order, parse_moment, start_of
from etl.parsing.table import Table
from etl.readers.layouts.pivoting import as_columns
from etl.readers.layouts.vocabulary import field_of, mentions

# For each column, the lists of words or the fields that mark its heading, the best first.
_MARKS = {
    "error": ["curves.error"],
    "year": ["curves.year", "period"],
    "entity": ["curves.entity", "firm", "region"],
    "price": ["curves.price"],
    "experience": ["curves.experience", "curves.volume"],
}


@dataclass(frozen=True, kw_only=True)
class CurveColumns:
    """Headings, where the file's own do not make them plain; and which entity's rows to use."""

    price: str | None = None
    experience: str | None = None
    year: str | None = None
    error: str | None = None
    entity: str | None = None
    future: str | None = None
    drivers: tuple[str, ...] = ()
    accumulate: bool = False


@dataclass(frozen=True)
class CurvePoint:
    line: int
    year: int | None
    experience: float
    price: float
    error: float | None
    drivers: dict[str, float | None]


@dataclass(frozen=True)
class FutureVolume:
    line: int
    year: int | None
    experience: float


@dataclass(frozen=True)
class CurveTable:
    price_heading: str
    experience_heading: str
    points: list[CurvePoint]
    """In time order."""
    future: list[FutureVolume]
    """The rows after the last price that have a volume."""

    @property
    def is_by_period(self) -> bool:
        """Whether time is counted in periods from 1, and not in years."""
        return (self.points[-1].year or 0) < 1000


def read_curve(sheets: list[Sheet], chosen: CurveColumns, context: ReadContext) -> CurveTable:
    for sheet in sheets:
        if (table := as_columns(sheet, context)) and _has_curve(table.header, chosen):
            context.leave_out(
                "as other sheets", (each.tab or each.name for each in sheets if each is not sheet)
            )
            return _read(table, chosen, context)
    remedy = "Name the two with --price and --experience."
    if chosen.price and chosen.experience:
        remedy = f"Check the spelling of {chosen.price!r} and {chosen.experience!r}."
    problem = "No table with a price (or cost) and a cumulative volume was found."
    raise InputError(sheets[0].name, None, f"{problem} {remedy}")


def _has_curve(line: Line, chosen: CurveColumns) -> bool:
    prices = _candidates(line, "price", chosen.price)
    return bool(prices and set(_candidates(line, "experience", chosen.experience)) - {prices[0]})


def _candidates(header: Line, role: str, named: str | None) -> list[int]:
    headings = [slug(cell) for cell in header.cells]
    if named is not None:
        exact = [position for position, heading in enumerate(headings) if heading == slug(named)]
        return exact or [at for at, heading in enumerate(headings) if slug(named) in heading]
    for mark in _MARKS[role]:
        if found := [at for at, heading in enumerate(header.cells) if _is_marked(heading, mark)]:
            return found
    return []


def _is_marked(heading: str, mark: str) -> bool:
    return mentions(mark, heading) if "." in mark else field_of(heading) == mark


def _find_columns(table: Table, chosen: CurveColumns) -> dict[str, int]:
    wanted: list[tuple[str, str | None]] = [(f"driver {name}", name) for name in chosen.drivers]
    wanted += [("future", chosen.future)] if chosen.future else []
    wanted += [(role, None if role == "entity" else getattr(chosen, role)) for role in _MARKS]
    columns: dict[str, int] = {}
    for role, named in sorted(wanted, key=lambda pair: pair[1] is None):
        found = [at for at in _candidates(table.header, role, named) if at not in columns.values()]
        if len(found) > 1 and role != "entity":
            names = " or ".join(repr(table.header.cells[at]) for at in found)
            option = role.split()[0]
            raise table.refusal(table.header, f"The {role} could be {names}. Pass --{option}.")
        if found:
            columns[role] = found[0]
        elif named or role in ("price", "experience"):
            headings = ", ".join(table.header.filled)
            raise table.refusal(table.header, f"No column gives the {role}. There are: {headings}.")
    return columns


def _read(table: Table, chosen: CurveColumns, context: ReadContext) -> CurveTable:
    columns = _find_columns(table, chosen)
    lines = _of_one_entity(table, columns, chosen.entity, context)
    years, outlooks = _years(table, lines, columns.get("year"), context)
    unused = (
        cell for at, cell in enumerate(table.header.cells) if cell and at not in columns.values()
    )
    context.leave_out("as columns that were not asked for", unused)
    order = sorted(range(len(lines)), key=lambda at: years[at] or 0)
    lines, years = [lines[at] for at in order], [years[at] for at in order]
    roles = [role for role in columns if role not in ("year", "entity")]
    mark = context.options.decimal or infer_decimal_mark(
        (line.cell(columns[role]) for line in lines for role in roles),
        point_is_usual=table.sheet.point_is_usual,
    )

    def numbers(role: str) -> list[float | None]:
        values: list[float | None] = []
        for line in lines:
            with table.at(line):
                text = line.cell(columns.get(role))
                value = None if is_missing(text) else parse_number(text, mark).value
                if value is not None and (
                    value < 0 or (value == 0 and role not in ("experience", "future"))
                ):
                    raise CellError(f"The {role} is {text}, but must be above zero. Correct it.")
                values.append(value)
        return values

    price_heading, volume_heading = (
        table.header.cells[columns[role]] for role in ("price", "experience")
    )
    volumes = [
        future if known is None else known
        for known, future in zip(numbers("experience"), numbers("future"), strict=True)
    ]
    is_cumulative = mentions("curves.experience", volume_heading)
    if chosen.accumulate or (mentions("curves.yearly", volume_heading) and not is_cumulative):
        volumes = _accumulated(table, lines, volumes, years)
        context.note(f"{volume_heading!r} was summed from its first year to give experience.")
    elif not is_cumulative:
        context.note(f"{volume_heading!r} is taken to be cumulative. If not, pass --accumulate.")
    drivers = {slug(name): numbers(f"driver {name}") for name in chosen.drivers}
    prices = [
        None if line in outlooks else price
        for line, price in zip(lines, numbers("price"), strict=True)
    ]
    rows = enumerate(zip(lines, years, volumes, prices, numbers("error"), strict=True))
    points = [
        CurvePoint(line.number, year, volume, price, error, {k: v[at] for k, v in drivers.items()})
        for at, (line, year, volume, price, error) in rows
        if volume and price
    ]
    after = max((at for at, price in enumerate(prices) if price), default=len(lines)) + 1
    later = zip(lines[after:], years[after:], volumes[after:], strict=True)
    future = [FutureVolume(line.number, year, volume) for line, year, volume in later if volume]
    if future:
        context.note(f"{len(future)} row(s) after the last price give future volumes only.")
    if skipped := len(lines) - len(points) - len(future):
        context.note(f"{skipped} row(s) without a price or without any experience skipped.")
    return CurveTable(price_heading, volume_heading, points, future)


def _of_one_entity(
    table: Table, columns: dict[str, int], wanted: str | None, context: ReadContext
) -> list[Line]:
    column = columns.setdefault("entity", _telling_apart(table, columns))
    priced = (line for line in table.body if not is_missing(line.cell(columns["price"])))
    names = list({slug(line.cell(column)): line.cell(column) for line in priced}.values())
    if wanted:
        names = [name for name in names if slug(name) == slug(wanted)]
        if not names:
            raise table.refusal(None, f"There are no prices for {wanted!r}. Check --entity.")
    if len(names) > 1:
        some = ", ".join(names[:5])
        raise table.refusal(
            None, f"There are prices for {len(names)} entities ({some}). Pass --entity."
        )
    return [line for line in table.body if slug(line.cell(column)) in map(slug, names)]


def _telling_apart(table: Table, columns: dict[str, int]) -> int:
    """A column of a few names, each with its own run of the same years; else one past the last."""
    width = len(table.header.cells)
    years = [line.cell(columns.get("year")) for line in table.body]
    for column in (
        sorted(set(range(width)) - {*columns.values()}) if len(set(years)) < len(years) else ()
    ):
        names = [line.cell(column) for line in table.body]
        is_key = "year" not in columns or len(set(zip(names, years, strict=True))) == len(years)
        if is_key and 1 < len(set(names)) <= len(names) / 3 and not any(map(is_number, names)):
            return column
    return width


def _years(
    table: Table, lines: list[Line], column: int | None, context: ReadContext
) -> tuple[list[int | None], set[Line]]:
    """And the lines whose prices are no history: estimates, and periods that have not begun."""
    if column is None:
        context.note("There is no year column, so the rows are taken to be in time order.")
        return [None] * len(lines), set()
    order = context.options.date_order or infer_date_order(line.cell(column) for line in lines)
    moments: list[float] = []
    outlooks, today = set(), _in_years(context.today.isoformat(), None)
    for line in lines:
        heading = read_period_heading(line.cell(column)) or PeriodHeading(line.cell(column))
        with table.at(line):
            moments.append(_in_years(heading.text, order))
        if heading.why_not or moments[-1] > today:
            outlooks.add(line)
    context.leave_out(
        "as prices that are no history", (line.cell(column) for line in lines if line in outlooks)
    )
    if len(set(moments)) < len(moments):
        context.note("Years repeat, so the rows are taken as single sales of one product.")
    if len({int(moment) for moment in moments}) == len(set(moments)):
        return [int(moment) for moment in moments], outlooks
    context.note("There is more than one period a year, so time is counted in periods, from 1.")
    steps = {moment: step for step, moment in enumerate(sorted(set(moments)), start=1)}
    return [steps[moment] for moment in moments], outlooks


def _in_years(text: str, order: DateOrder | None) -> float:
    if re.fullmatch(r"\d{1,3}|\d{4}\.\d+", text):  # A count of periods, or a year and a fraction.
        return float(text)
    moment = parse_moment(text, order)
    start = moment if isinstance(moment, date) else start_of(moment)
    return start.year + (start.timetuple().tm_yday - 1) / 366


def _accumulated(
    table: Table, lines: list[Line], volumes: list[float | None], years: list[int | None]
) -> list[float | None]:
    known = [at for at, volume in enumerate(volumes) if volume is not None]
    first, last = min(known, default=0), max(known, default=-1)
    if None in (run := volumes[first : last + 1]):
        problem = "The volume is missing, so later totals are unknown. Fill it in."
        raise table.refusal(lines[first + run.index(None)], problem)
    steps = [(b or 0) - (a or 0) for a, b in pairwise(years[first : last + 1])]
    if len(set(steps) - {0}) > 1:
        problem = "A year is missing before this one, so later totals are unknown. Add it."
        raise table.refusal(lines[first + steps.index(max(steps)) + 1], problem)
    totals = accumulate(volume or 0.0 for volume in run)
    return [*volumes[:first], *totals, *volumes[last + 1 :]]
