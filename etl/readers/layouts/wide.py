"""Tables with many values a row: periods down the side, or along the top."""

from dataclasses import replace

from etl.context import ReadContext
from etl.files.sheet import Line, Sheet
from etl.parsing.cells import is_missing, slug
from etl.parsing.headings import split_heading
from etl.parsing.numbers import is_number
from etl.parsing.periods import is_moment
from etl.parsing.table import Table
from etl.parsing.units import parse_unit
from etl.readers.layouts.fields import FIELDS, field_of
from etl.tidy.batch import FIRM_FIGURES, MARKET, Batch
from etl.tidy.checking import figure_batch
from etl.tidy.figure import Figure
from etl.tidy.vocabulary import EXPENSES, ITEMS, SERIES, suggestion

_NAMES_SHOWN = 8


def read_periods_down(sheet: Sheet, context: ReadContext) -> Batch | None:
    """`Year, Module price (USD/W), Capacity (GW)`, perhaps with a row of units below."""
    table = Table.find(
        sheet, lambda line: len(line.filled) > 1 and "period" in map(field_of, line.cells)
    )
    if table is None:
        return None
    table = table.with_one_period_column()
    fields, body = table.columns(FIELDS), table.body
    units = Line(0, ())
    if (
        body
        and not is_moment(body[0].cell(fields["period"]))
        and any(map(parse_unit, body[0].filled))
    ):
        units, *body = body
    headings = {
        column: split_heading(heading)
        for column, heading in enumerate(table.header.cells)
        if heading and column not in fields.values()
    }
    figures = [
        _figure(
            line,
            fields,
            name,
            line.cell(fields["period"]),
            line.cell(column),
            unit or units.cell(column),
        )
        for line in body
        for column, (name, unit) in headings.items()
    ]
    return _batch(table, fields, figures, context)


def read_periods_across(sheet: Sheet, context: ReadContext) -> Batch | None:
    """`Item, Unit, 2012, 2013`, or a statement whose first column has no heading."""
    table = Table.find(sheet, has_periods_across)
    if table is None:
        return None
    fields, cells = table.columns(FIELDS), table.header.cells
    periods = [column for column, heading in enumerate(cells) if is_moment(heading)]
    others = [column for column in range(periods[0]) if column not in fields.values()]
    unnamed = next((at for at in others if any(line.cell(at) for line in table.body)), None)
    label = fields.get("item", fields.get("series", unnamed))
    # The corner often gives the unit of the whole statement: `USD million, 2012, 2013`.
    table = replace(table, titles=[*table.titles, Line(0, (table.header.cell(unnamed),))])
    figures = [
        _figure(line, fields, name, cells[column], line.cell(column), unit)
        for line in table.body
        for name, unit in [split_heading(line.cell(label))]
        for column in periods
    ]
    return _batch(table, fields, figures, context)


def has_periods_across(line: Line) -> bool:
    """Periods that end the line, after labels. Values that look like years do not count."""
    cells = [cell for cell in line.filled if field_of(cell) not in ("note", "source_id", "unit")]
    labels = next((at for at, cell in enumerate(cells) if is_moment(cell)), len(cells))
    periods = cells[labels:]
    has_room_for_labels = bool(periods) and line.cells.index(periods[0]) > 0
    return (
        has_room_for_labels
        and all(map(is_moment, periods))
        and (len(periods) > 1 or bool({"item", "series"} & set(map(field_of, cells))))
        and not any(map(is_number, cells[:labels]))
    )


def _figure(
    line: Line, fields: dict[str, int], name: str, period: str, value: str, unit: str
) -> Figure:
    def cell(field: str) -> str:
        return line.cell(fields.get(field))

    owner = cell("firm") or cell("region")
    return Figure(
        line,
        owner,
        name,
        period,
        value,
        unit or cell("unit"),
        cell("price_year"),
        cell("source_id"),
    )


def _batch(
    table: Table, fields: dict[str, int], figures: list[Figure], context: ReadContext
) -> Batch:
    options = context.options
    names = list(dict.fromkeys(each.quantity for each in figures if not is_missing(each.text)))
    items, series = ([name for name in names if slug(name) in known] for known in (ITEMS, SERIES))
    is_firm = bool({"firm", "item"} & set(fields) or options.firm) or len(items) > len(series)
    layout, used = (FIRM_FIGURES, items) if is_firm else (MARKET, series)
    if {"item", "series"} & set(fields):
        used = names  # Under that heading, every name is meant.
    elif not is_firm and options.series:
        numeric = {each.quantity for each in figures if is_number(each.text)}
        return figure_batch(
            table, MARKET, _of_one_series(table, figures, numeric, context), context
        )
    if names and not used:
        remedy = "Rename it as in `pvcost template firms`" if is_firm else "Pass --series"
        hint = suggestion(names[0], ITEMS if is_firm else SERIES)
        problem = f"{names[0]!r} is not a name that pvcost knows.{hint} {remedy}."
        raise table.refusal(table.header, problem)
    if unused := [name for name in names if name not in used]:
        more = ", ..." if len(unused) > _NAMES_SHOWN else "."
        context.note(
            f"Not used, since the names are unknown: {', '.join(unused[:_NAMES_SHOWN])}{more}"
        )
    figures = [each for each in figures if each.quantity in used]
    return figure_batch(table, layout, _expenses_as_positive(figures, context), context)


def _of_one_series(
    table: Table, figures: list[Figure], numeric: set[str], context: ReadContext
) -> list[Figure]:
    """With `--series`: the column of that name, else the only one, else one for each region."""
    wanted = SERIES.get(slug(context.options.series or ""))
    named = {name for name in numeric if wanted and SERIES.get(slug(name)) == wanted}
    unknown = {name for name in numeric if slug(name) not in SERIES}
    if len(chosen := named or unknown) == 1 and (
        named or context.options.region or any(each.owner for each in figures)
    ):
        return [replace(each, quantity="") for each in figures if each.quantity in chosen]
    if chosen and not context.options.region and not any(each.owner for each in figures):
        if len(chosen) == 1 and slug(min(chosen)) not in context.regions:
            return [replace(each, quantity="") for each in figures if each.quantity in chosen]
        context.note(f"Read as regions: {', '.join(sorted(chosen))}.")
        return [
            replace(each, owner=each.quantity, quantity="")
            for each in figures
            if each.quantity in chosen
        ]
    columns = ", ".join(sorted(numeric)) or "none"
    problem = f"Which column is {context.options.series}? Give it that name. Numbers: {columns}."
    raise table.refusal(table.header, problem)


def _expenses_as_positive(figures: list[Figure], context: ReadContext) -> list[Figure]:
    """Statements often show an expense as negative throughout."""
    signs: dict[str, set[bool]] = {}
    for each in figures:
        if slug(each.quantity) in EXPENSES and is_number(each.text):
            signs.setdefault(each.quantity, set()).add(any(sign in each.text[:3] for sign in "(-−"))
    negative = [name for name, seen in signs.items() if seen == {True}]
    if negative:
        context.note(
            f"Shown as negative throughout, and stored as positive: {', '.join(negative)}."
        )
    return [replace(each, sign=-1) if each.quantity in negative else each for each in figures]
