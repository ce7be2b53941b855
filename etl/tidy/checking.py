"""Turning the text of each figure into a checked record, whatever layout it came in."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from itertools import chain, pairwise
from statistics import median

from etl.context import ReadContext
from etl.errors import Ask, CellError, InputError
from etl.parsing.cells import is_missing, slug
from etl.parsing.currencies import CURRENCIES, SHARED_SIGNS
from etl.parsing.numbers import Number, infer_decimal_mark, parse_number
from etl.parsing.periods import (
    by_last_year,
    grain_asks,
    grain_of,
    last_day_of,
    month_end_near,
    parse_moment,
    period_of,
    start_of,
)
from etl.parsing.table import Table
from etl.parsing.units import Conversion, Unit, convert_unit, parse_unit, scale_in
from etl.tidy.batch import FIRM_FIGURES, MARKET, OUTSIDE_FIGURES, Batch, Layout, Record
from etl.tidy.captions import ASK_FOR_PRICE_YEAR, ask_for_unit, with_units
from etl.tidy.dating import Dated, averaged_days, is_history, last_day_of_history, periods_of
from etl.tidy.figure import Figure
from etl.tidy.vocabulary import SERIES, Quantity, find_item, find_measure, find_series, suggestion
from etl.tidy.year_to_date import with_own_periods

USER_SOURCE = "user"
_LARGEST_USUAL_RATE = 30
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
    quantities = list(_quantities(table, layout, present, context))
    present = with_units(table, present, quantities, context)
    dates = periods_of(table, present, context, are_accounts=layout is FIRM_FIGURES)
    if layout is not OUTSIDE_FIGURES:
        present, dates = _history(table, present, dates, layout is FIRM_FIGURES, context)
    periods, numbers = [each.period for each in dates], list(_numbers(table, present, context))
    if layout is MARKET:
        _refuse_rates_as_index(table, present, periods, numbers, context)
    records = list(_records(table, layout, present, periods, numbers, context))
    _refuse_formatted_percentages(table, records)
    if layout is MARKET:
        records = averaged_days(records, [each.day for each in dates], context)
    elif layout is FIRM_FIGURES:
        records = _accounts(table, records, present, dates, context)
    return Batch.of(table.sheet.name, layout, records)


def _accounts(
    table: Table,
    records: list[Record],
    figures: list[Figure],
    dates: list[Dated],
    context: ReadContext,
) -> list[Record]:
    for record, figure, dated in zip(records, figures, dates, strict=True):
        is_split = not dated.day and by_last_year(figure.period)
        is_called_fiscal = bool(is_split) or "fy" in figure.period.lower()
        record |= {"period_end": dated.day, "is_called_fiscal": is_called_fiscal or None}
    return with_own_periods(table.sheet.name, records, [each.months for each in figures], context)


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
    table: Table,
    figures: list[Figure],
    dates: list[Dated],
    are_accounts: bool,
    context: ReadContext,
) -> tuple[list[Figure], list[Dated]]:
    """An outlook is not stored, since it would pass for history once its time had come."""
    until = last_day_of_history(table, context.options.until)
    left_out: dict[str, set[str]] = defaultdict(set)
    kept: tuple[list[Figure], list[Dated]] = [], []
    for figure, dated in zip(figures, dates, strict=True):
        if dated.is_trailing:
            left_out["as trailing twelve months or part of a year"].add(figure.period)
        elif until < date.max and _end_of(dated, are_accounts) > until:
            left_out[f"as after {context.options.until}"].add(dated.period)
        elif not is_history(dated, figure, context, are_accounts=are_accounts):
            verb = "ended" if are_accounts else "begun"
            left_out[f"as periods that have not {verb}"].add(dated.period)
        else:
            kept[0].append(figure)
            kept[1].append(dated)
    for why, periods in left_out.items():
        context.leave_out(why, sorted(periods))
    return kept


def _end_of(dated: Dated, are_accounts: bool) -> date:
    return (are_accounts and dated.day and month_end_near(dated.day)) or last_day_of(dated.period)


def _numbers(table: Table, figures: list[Figure], context: ReadContext) -> Iterator[Number]:
    mark = context.options.decimal or infer_decimal_mark(
        chain((figure.text for figure in figures), *(line.cells for line in table.body[:200])),
        point_is_usual=table.sheet.point_is_usual,
    )
    for figure in figures:
        with table.at(figure.line):
            given = figure.value
            number = parse_number(given, mark) if isinstance(given, str) else Number(given, None)
        yield replace(number, value=figure.sign * number.value + 0)


def _refuse_rates_as_index(
    table: Table,
    figures: list[Figure],
    periods: list[str],
    numbers: list[Number],
    context: ReadContext,
) -> None:
    series: dict[tuple[str, str], dict[str, float]] = defaultdict(dict)
    for figure, period, number in zip(figures, periods, numbers, strict=True):
        known = SERIES.get(slug(figure.quantity or context.options.series or ""))
        if known and known.unit == "index":
            series[known.name, figure.owner][period] = number.value
    for (name, _), by_period in series.items():
        values = [by_period[period] for period in sorted(by_period, key=start_of)]
        if _look_like_rates(values) and not context.options.force:
            problem = (
                f"These figures run from {min(values):g} to {max(values):g} and look like rates of "
                f"change, but {name} is the level of an index. Load the levels instead."
            )
            raise table.refusal(table.header, problem, Ask("force", True, hint="they are levels"))


def _look_like_rates(values: list[float]) -> bool:
    """A price index is never negative, and does not lose a quarter in one step."""
    falls = any(0 < later < 0.75 * earlier for earlier, later in pairwise(values))
    return median(map(abs, values)) < _LARGEST_USUAL_RATE and (min(values) < 0 or falls)


def _records(
    table: Table,
    layout: Layout,
    figures: list[Figure],
    periods: list[str],
    numbers: list[Number],
    context: ReadContext,
) -> Iterator[Record]:
    make_record = {
        MARKET: _market_record,
        FIRM_FIGURES: _firm_record,
        OUTSIDE_FIGURES: _outside_record,
    }[layout]
    for figure, period, number in zip(figures, periods, numbers, strict=True):
        with table.at(figure.line):
            yield {
                "line": figure.line.number,
                "period": period,
                "source_id": figure.source_id or context.options.source or USER_SOURCE,
                **make_record(figure, period, number, context),
            }


def _refuse_formatted_percentages(table: Table, records: list[Record]) -> None:
    if not table.sheet.has_formats:
        return
    largest: dict[str, Record] = {}
    for record in sorted(records, key=lambda record: record["value"]):
        if record["standard_unit"] == "percent" and record["unit_factor"] == 1:
            largest[record.get("series") or record.get("item") or record["measure"]] = record
    for name, record in largest.items():
        if 0 < record["value"] < 1:
            problem = (
                f"{name} is {record['value']:g} percent at most, but a cell that shows 12% holds "
                "0.12. If they are formatted so, their unit is a fraction; if not, save as CSV."
            )
            ask = Ask("unit", "fraction", hint="0.12 means 12%")
            raise InputError(table.sheet.name, record["line"], problem, ask)


def _market_record(figure: Figure, period: str, number: Number, context: ReadContext) -> Record:
    if grain_of(period) == "half":
        problem = f"{period} is a half-year, and market figures are by year, quarter or month."
        raise CellError(problem, *grain_asks("quarter", "month"))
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
    return {"firm": firm, "item": item.name, **amount}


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
    only_unit = "index" if quantity.unit == "index" else _unit_in_cell(number, quantity)
    unit = _given(figure.unit, context.options.unit or only_unit, "unit", ask_for_unit(quantity))
    conversion = (
        convert_unit(unit, quantity.unit, quantity.name) if quantity.unit else Conversion(unit, 1)
    )
    if number.symbol and not _symbol_fits(number.symbol, unit):
        raise CellError(f"{figure.value!r} does not agree with its unit, {unit}. Correct one.")
    value = number.value if number.scale == 1 else _scaled_once(figure, number, unit)
    quantity.require_in_range(value * conversion.factor)
    return {
        "value": value,
        "unit": unit,
        "standard_unit": conversion.standard_unit,
        "unit_factor": conversion.factor,
    }


def _scaled_once(figure: Figure, number: Number, unit: str) -> float:
    """A cell such as `1.2bn` may repeat the scale of its unit."""
    if (scale := scale_in(unit)) not in (1, number.scale):
        raise CellError(f"{figure.value!r} has another scale than its unit, {unit}. Correct one.")
    return number.value / float(scale or 1)


def _unit_in_cell(number: Number, quantity: Quantity) -> str | None:
    """Give the unit of a cell that leaves nothing open, as `12%` and `EUR 1.2bn` do."""
    is_sum = quantity.unit == "USD" and number.scale != 1 and number.symbol not in SHARED_SIGNS
    return number.symbol if number.symbol == "%" or is_sum else None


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
    is_nominal = figure.price_year.lower() == "nominal"
    if is_nominal and not unit.is_constant_money:
        return None
    has_own = not (is_nominal or is_missing(figure.price_year))
    own = parse_year(figure.price_year, "price_year") if has_own else None
    return _one_price_year(unit, unit_text, own, unit.price_year, option)


def _one_price_year(unit: Unit, unit_text: str, *given: int | None) -> int | None:
    years = list(dict.fromkeys(filter(None, given)))
    if len(years) > 1:
        raise CellError(f"The price year is given both as {years[0]} and as {years[1]}. Keep one.")
    if unit.is_constant_money and not years:
        raise CellError(f"{unit_text!r} is constant money of an unknown year.", ASK_FOR_PRICE_YEAR)
    return years[0] if years else None


def parse_year(text: str, field: str) -> int:
    try:
        return int(str(parse_moment(text)))
    except ValueError:
        raise CellError(f"{field} is {text!r}. Write a year such as 2024, or nothing.") from None


def _given(in_file: str, option: str | None, field: str, ask: Ask | None = None) -> str:
    if found := in_file or option:
        return found
    problem = f"The {field} is not given. No column names it."
    raise CellError(problem, ask or Ask(field, field.upper(), field.upper(), _EXAMPLES[field]))
