"""Turning the text of each figure into a checked record, whatever layout it came in."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, compress

from etl.context import ReadContext
from etl.errors import Ask, CellError, InputError
from etl.parsing.cells import is_missing, slug
from etl.parsing.currencies import CURRENCIES, SHARED_SIGNS
from etl.parsing.numbers import Number, infer_decimal_mark, parse_number
from etl.parsing.periods import grain_of, parse_moment, period_of
from etl.parsing.table import Table
from etl.parsing.units import Conversion, convert_unit, parse_unit
from etl.tidy.batch import FIRM_FIGURES, MARKET, OUTSIDE_FIGURES, Batch, Layout, Record
from etl.tidy.captions import ask_for_unit, with_units
from etl.tidy.dating import Dated, averaged_days, is_history, periods_of
from etl.tidy.figure import Figure
from etl.tidy.vocabulary import (
    SERIES,
    Quantity,
    find_item,
    find_measure,
    find_series,
    suggestion,
)
from etl.tidy.year_to_date import with_own_periods

USER_SOURCE = "user"
_EXAMPLES = {
    "series": "such as module_price",
    "region": "such as China",
    "firm": "its name or code",
}


def figure_batch(
    table: Table, layout: Layout, figures: list[Figure], context: ReadContext
) -> Batch:
    context.sheets_read.add(table.sheet.name)
    present = [figure for figure in figures if not is_missing(figure.text)]
    if skipped := len(figures) - len(present):
        context.note(f"{skipped} missing value(s) skipped.")
    context.leave_out("as notes or totals", (f"line {line.number}" for line in table.footnotes))
    present = with_units(
        table, present, list(_quantities(table, layout, present, context)), context
    )
    dates = periods_of(table, present, context, are_accounts=layout is FIRM_FIGURES)
    if layout is not OUTSIDE_FIGURES:
        present, dates = _history(present, dates, layout, context)
    records = list(_records(table, layout, present, [each.period for each in dates], context))
    if table.sheet.has_formats:
        _refuse_formatted_percentages(table, records)
    if layout is MARKET:
        records = averaged_days(records, [each.day for each in dates], context)
    elif layout is FIRM_FIGURES:
        for record, dated in zip(records, dates, strict=True):
            record["period_end"] = dated.day
        spans = [figure.months for figure in present]
        records = with_own_periods(table.sheet.name, records, spans, context)
    return Batch.of(table.sheet.name, layout, records)


def _quantities(
    table: Table, layout: Layout, figures: list[Figure], context: ReadContext
) -> Iterator[Quantity]:
    find = {MARKET: find_series, FIRM_FIGURES: find_item, OUTSIDE_FIGURES: find_measure}[layout]
    known: dict[str, Quantity] = {}
    for figure in figures:
        if figure.quantity not in known:
            with table.at(figure.line):
                name = figure.quantity
                name = _given(name, context.options.series, "series") if layout is MARKET else name
                known[figure.quantity] = find(name)
        yield known[figure.quantity]


def _history(
    figures: list[Figure], dates: list[Dated], layout: Layout, context: ReadContext
) -> tuple[list[Figure], list[Dated]]:
    """An outlook is not stored, since it would pass for history once its time had come."""
    are_accounts = layout is FIRM_FIGURES
    pairs = zip(figures, dates, strict=True)
    is_past = [
        is_history(dated, figure, context, are_accounts=are_accounts) for figure, dated in pairs
    ]
    future = sorted({dated.period for dated, past in zip(dates, is_past, strict=True) if not past})
    context.leave_out(f"as periods that have not {'ended' if are_accounts else 'begun'}", future)
    return list(compress(figures, is_past)), list(compress(dates, is_past))


def _records(
    table: Table, layout: Layout, figures: list[Figure], periods: list[str], context: ReadContext
) -> Iterator[Record]:
    mark = context.options.decimal or infer_decimal_mark(
        chain((figure.text for figure in figures), *(line.cells for line in table.body[:200])),
        point_is_usual=table.sheet.point_is_usual,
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
    unit = _given(figure.unit, context.options.unit or only_unit, "unit", ask_for_unit(quantity))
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
    currencies = SHARED_SIGNS.get(symbol, (CURRENCIES.get(symbol.lower()),))
    return bool(unit.currencies) and unit.currencies[0] in currencies


def _price_year(figure: Figure, unit_text: str, option: int | None) -> int | None:
    unit = parse_unit(unit_text)
    if unit is None or len(unit.currencies) != 1:
        return None
    if figure.price_year.lower() == "nominal" and not unit.is_constant_money:
        return None
    if is_missing(figure.price_year) or figure.price_year.lower() == "nominal":
        stated = unit.price_year
    else:
        stated = parse_year(figure.price_year, "price_year")
    for other in (unit.price_year, option):
        if stated and other and stated != other:
            raise CellError(f"The price year is given both as {stated} and as {other}. Keep one.")
    if unit.is_constant_money and not (stated or option):
        problem = f"{unit_text!r} is constant money of an unknown year. Pass --price-year."
        raise CellError(problem, Ask("price_year", 2020, "YEAR", "the year of the constant money"))
    return stated or option


def parse_year(text: str, field: str) -> int:
    try:
        return int(str(parse_moment(text)))
    except ValueError:
        raise CellError(f"{field} is {text!r}. Write a year such as 2024, or nothing.") from None


def _given(in_file: str, option: str | None, field: str, ask: Ask | None = None) -> str:
    if found := in_file or option:
        return found
    problem = f"The {field} is not given. Add a {field} column, or pass --{field}."
    raise CellError(problem, ask or Ask(field, field.upper(), field.upper(), _EXAMPLES[field]))
