"""Turning the text of each figure into a checked record, whatever layout it came in."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from etl.batch import FIRM_FIGURES, MARKET, Batch, Layout, Record
from etl.cells import is_missing
from etl.context import ReadContext
from etl.errors import CellError
from etl.numbers import Number, infer_decimal_mark, parse_number
from etl.periods import grain_of, infer_date_order, infer_grain, parse_moment, period_of
from etl.sheet import Line
from etl.table import Table
from etl.units import CURRENCIES, Conversion, convert_unit, parse_unit
from etl.vocabulary import SERIES, Quantity, find_item, find_series, suggestion

USER_SOURCE = "user"


@dataclass(frozen=True, slots=True)
class Figure:
    """One value and what the file says about it, all still text."""

    line: Line
    owner: str
    """The region or the firm."""
    quantity: str
    """The series or the item."""
    period: str
    value: str
    unit: str = ""
    price_year: str = ""
    source_id: str = ""


def figure_batch(
    table: Table, layout: Layout, figures: list[Figure], context: ReadContext
) -> Batch:
    present = [figure for figure in figures if not is_missing(figure.value)]
    if skipped := len(figures) - len(present):
        context.note(f"{skipped} missing value(s) skipped.")
    return Batch.of(table.sheet.name, layout, _records(table, layout, present, context))


def _records(
    table: Table, layout: Layout, figures: list[Figure], context: ReadContext
) -> Iterator[Record]:
    mark = context.options.decimal or infer_decimal_mark(
        (figure.value for figure in figures), point_is_usual=table.sheet.point_is_usual
    )
    make_record = _market_record if layout is MARKET else _firm_record
    for figure, period in zip(figures, _periods(table, layout, figures, context), strict=True):
        with table.at(figure.line):
            yield {
                "line": figure.line.number,
                "period": period,
                "source_id": figure.source_id or context.options.source or USER_SOURCE,
                **make_record(figure, period, parse_number(figure.value, mark), context),
            }


def _periods(
    table: Table, layout: Layout, figures: list[Figure], context: ReadContext
) -> list[str]:
    """Dates take their grain from the other dates of the same series, or of the same firm."""
    order = context.options.date_order or infer_date_order(figure.period for figure in figures)
    periods = [""] * len(figures)
    dated: dict[tuple[str, str], dict[int, date]] = defaultdict(dict)
    for position, figure in enumerate(figures):
        with table.at(figure.line):
            moment = parse_moment(figure.period, order)
        if isinstance(moment, date):
            group = figure.owner, "" if layout is FIRM_FIGURES else figure.quantity
            dated[group][position] = moment
        else:
            periods[position] = moment
    for dates in dated.values():
        with table.at(figures[min(dates)].line):
            grain = context.options.grain or infer_grain(dates.values())
        context.note(f"Dates read as {grain}s. If that is wrong, pass --grain.")
        for position, day in dates.items():
            periods[position] = period_of(day, grain)
    return periods


def _market_record(figure: Figure, period: str, number: Number, context: ReadContext) -> Record:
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
        raise CellError(f"{period} is a month. Give firm figures by year or by quarter.")
    item = find_item(figure.quantity)
    amount = _amount(item, figure, number, context)
    if _price_year(figure, amount["unit"], None):
        raise CellError("Accounts must be in the money of their day, not in constant money.")
    firm = context.firm(_given(figure.owner, context.options.firm, "firm"))
    return {"firm": firm, "item": item.name, **amount}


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
