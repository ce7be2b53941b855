"""Turning the text of each figure into a checked record, whatever layout it came in."""

from collections.abc import Iterator
from dataclasses import replace

from etl.context import ReadContext
from etl.errors import CellError, InputError
from etl.parsing.cells import is_missing, slug
from etl.parsing.headings import mentions_scale, unit_in_titles
from etl.parsing.numbers import Number, infer_decimal_mark, parse_number
from etl.parsing.periods import grain_of, parse_moment, period_of
from etl.parsing.table import Table
from etl.parsing.units import CURRENCIES, Conversion, convert_unit, parse_unit
from etl.tidy.batch import FIRM_FIGURES, MARKET, OUTSIDE_FIGURES, Batch, Layout, Record
from etl.tidy.captions import refuse_parts_of_years, with_stated_price_year
from etl.tidy.dating import averaged_days, periods_of
from etl.tidy.figure import Figure
from etl.tidy.vocabulary import (
    ITEMS,
    SERIES,
    Quantity,
    find_item,
    find_measure,
    find_series,
    suggestion,
)

USER_SOURCE = "user"


def figure_batch(
    table: Table, layout: Layout, figures: list[Figure], context: ReadContext
) -> Batch:
    present = [figure for figure in figures if not is_missing(figure.text)]
    if skipped := len(figures) - len(present):
        context.note(f"{skipped} missing value(s) skipped.")
    present = _with_title_unit(table, layout, present, context)
    present = with_stated_price_year(table, present, context)
    periods = periods_of(table, present, context, are_accounts=layout is FIRM_FIGURES)
    if layout is FIRM_FIGURES:
        refuse_parts_of_years(table, [period for period, _ in periods])
    records = list(_records(table, layout, present, [period for period, _ in periods], context))
    if table.sheet.has_formats:
        _refuse_formatted_percentages(table, records)
    if layout is MARKET:
        records = averaged_days(records, [day for _, day in periods], context)
    elif layout is FIRM_FIGURES:
        for record, (_, end) in zip(records, periods, strict=True):
            record["period_end"] = end
    return Batch.of(table.sheet.name, layout, records)


def _with_title_unit(
    table: Table, layout: Layout, figures: list[Figure], context: ReadContext
) -> list[Figure]:
    """A unit above the table serves the figures that have none, if it is of their kind."""
    title = unit_in_titles(table.titles)
    parsed, completed = parse_unit(title) if title else None, []
    is_unplaced_scale = not title and mentions_scale(table.titles)
    for figure in figures:
        known = (SERIES if layout is MARKET else ITEMS).get(
            slug(figure.quantity or context.options.series or "")
        )
        wanted = parse_unit(known.unit) if known and known.unit else None
        if (
            not figure.unit
            and parsed
            and (wanted is None or wanted.dimensions == parsed.dimensions)
        ):
            figure = replace(figure, unit=title)
        elif is_unplaced_scale and wanted and wanted.dimensions == ("money",):
            given = parse_unit(figure.unit or context.options.unit or "")
            if given and given.scale == 1:
                problem = "A title speaks of thousands or millions. Put that in the unit too."
                raise table.refusal(figure.line, problem)
        completed.append(figure)
    return completed


def _records(
    table: Table, layout: Layout, figures: list[Figure], periods: list[str], context: ReadContext
) -> Iterator[Record]:
    mark = context.options.decimal or infer_decimal_mark(
        (figure.text for figure in figures), point_is_usual=table.sheet.point_is_usual
    )
    make_record = {
        MARKET: _market_record,
        FIRM_FIGURES: _firm_record,
        OUTSIDE_FIGURES: _outside_record,
    }[layout]
    for figure, period in zip(figures, periods, strict=True):
        with table.at(figure.line):
            given = figure.value
            number = parse_number(given, mark) if isinstance(given, str) else Number(given, None)
            yield {
                "line": figure.line.number,
                "period": period,
                "source_id": figure.source_id or context.options.source or USER_SOURCE,
                **make_record(
                    figure, period, replace(number, value=figure.sign * number.value + 0), context
                ),
            }


def _refuse_formatted_percentages(table: Table, records: list[Record]) -> None:
    largest: dict[str, Record] = {}
    for record in sorted(records, key=lambda record: record["value"]):
        if record["standard_unit"] == "percent" and record["unit_factor"] == 1:
            largest[record.get("series") or record.get("item") or record["measure"]] = record
    for name, record in largest.items():
        if 0 < record["value"] < 1:
            problem = (
                f"{name} is {record['value']:g} percent at most, but a cell that shows 12% holds "
                "0.12. If they are formatted so, give the unit as fraction; if not, save as CSV."
            )
            raise InputError(table.sheet.name, record["line"], problem)


def _market_record(figure: Figure, period: str, number: Number, context: ReadContext) -> Record:
    if grain_of(period) == "half":
        raise CellError(
            f"{period} is a half-year. Give market figures by year, quarter or month; if each is "
            "of its date's month or quarter, pass --grain."
        )
    options = context.options
    series = find_series(_given(figure.quantity, options.series, "series"))
    if series.name not in SERIES:
        context.note(
            f"{series.name} is not a series that pvcost knows; it is stored as given."
            + suggestion(series.name, SERIES)
        )
    amount = _amount(series, figure, number, context)
    return {
        "series": series.name,
        "region": context.region(_given(figure.owner, options.region, "region")),
        "price_year": _price_year(figure, amount["unit"], options.price_year),
        **amount,
    }


def _firm_record(figure: Figure, period: str, number: Number, context: ReadContext) -> Record:
    if grain_of(period) == "month":
        raise CellError(f"{period} is a month. Give firm figures by year, half-year or quarter.")
    item = find_item(figure.quantity)
    amount = _amount(item, figure, number, context)
    if _price_year(figure, amount["unit"], None):
        raise CellError("Accounts must be in the money of their day, not in constant money.")
    firm = context.firm(_given(figure.owner, context.options.firm, "firm"))
    is_called_fiscal = "fy" in figure.period.lower() or None
    return {"firm": firm, "item": item.name, "is_called_fiscal": is_called_fiscal, **amount}


def _outside_record(figure: Figure, period: str, number: Number, context: ReadContext) -> Record:
    amount = _amount(find_measure(figure.quantity), figure, number, context)
    made_in = "" if is_missing(figure.made_in) else parse_moment(figure.made_in)
    return {
        "subject": context.subject(figure.owner),
        "measure": slug(figure.quantity),
        "made_in": made_in if isinstance(made_in, str) else period_of(made_in, "month"),
        "definition": figure.definition,
        "price_year": _price_year(figure, amount["unit"], context.options.price_year),
        **amount,
    }


def _amount(quantity: Quantity, figure: Figure, number: Number, context: ReadContext) -> Record:
    only_unit = "index" if quantity.unit == "index" else "%" if number.symbol == "%" else None
    unit = _given(figure.unit, context.options.unit or only_unit, "unit")
    conversion = (
        convert_unit(unit, quantity.unit, quantity.name) if quantity.unit else Conversion(unit, 1)
    )
    if number.symbol and not _symbol_fits(number.symbol, unit):
        raise CellError(f"{figure.value!r} does not agree with its unit, {unit}. Correct one.")
    quantity.require_in_range(number.value * conversion.factor)
    return {
        "value": number.value,
        "unit": unit,
        "standard_unit": conversion.standard_unit,
        "unit_factor": conversion.factor,
    }


def _symbol_fits(symbol: str, unit_text: str) -> bool:
    unit = parse_unit(unit_text)
    if unit is None or symbol == "%":
        return unit is None or unit == parse_unit("%")
    shared_signs = {"¥": ("CNY", "JPY"), "$": ("USD", "CAD", "AUD", "NZD", "SGD", "HKD", "TWD")}
    currencies = shared_signs.get(symbol, (CURRENCIES.get(symbol.lower()),))
    return bool(unit.currencies) and unit.currencies[0] in currencies


def _price_year(figure: Figure, unit_text: str, option: int | None) -> int | None:
    unit = parse_unit(unit_text)
    if unit is None or len(unit.currencies) != 1:
        return None
    if is_missing(figure.price_year) or figure.price_year.lower() == "nominal":
        stated = unit.price_year
    else:
        stated = parse_year(figure.price_year, "price_year")
    for other in (unit.price_year, option):
        if stated and other and stated != other:
            raise CellError(f"The price year is given both as {stated} and as {other}. Keep one.")
    if unit.is_constant_money and not (stated or option):
        raise CellError(f"{unit_text!r} is constant money of an unknown year. Pass --price-year.")
    return stated or option


def parse_year(text: str, field: str) -> int:
    try:
        return int(str(parse_moment(text)))
    except ValueError:
        raise CellError(f"{field} is {text!r}. Write a year such as 2024, or nothing.") from None


def _given(in_file: str, option: str | None, field: str) -> str:
    if found := in_file or option:
        return found
    raise CellError(f"The {field} is not given. Add a {field} column, or pass --{field}.")
