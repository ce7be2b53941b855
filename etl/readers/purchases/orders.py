"""Reading each line of an order book as one order."""

from datetime import date

from etl.context import ReadContext
from etl.errors import Ask, CellError, InputError, NoValuesError
from etl.files.sheet import Line, Sheet
from etl.parsing.cells import slug, words
from etl.parsing.numbers import infer_decimal_mark
from etl.parsing.periods import grain_of, infer_date_order, parse_moment, period_of, start_of
from etl.parsing.table import Table
from etl.readers.layouts.rows import rows_where
from etl.readers.purchases.amounts import OrderLine, split_amount
from etl.readers.purchases.columns import Column, columns_of, find_orders
from etl.tidy.batch import PURCHASES, Batch, Record
from etl.tidy.dating import last_day_of_history
from etl.words import groups, listed, pattern

_NUMBERS = ("price", "volume", "freight", "duty", "vat")
_NO_ORDERS = (
    "Purchases need a header with a date, a price and a volume, such as "
    '"Order date, Price (EUR/W), Volume (MW)". Name a column that is called otherwise with '
    '--column "HEADING=date", "HEADING=price" or "HEADING=volume".'
)


def read_purchases(name: str, sheets: list[Sheet], context: ReadContext) -> Batch:
    """Read the orders of every sheet that has some. Two like lines are two orders."""
    tables = [table for sheet in sheets if (table := find_orders(sheet, context))]
    if not tables:
        raise InputError(name, None, _NO_ORDERS)
    orders = [order for table in tables for order in _orders(table, context)]
    if not orders:
        raise NoValuesError(name, None, " ".join(["There are no orders.", *context.left_out]))
    _fill_in_vat(orders, context.options.vat)
    _note_what_is_lacking(orders, context)
    return Batch(PURCHASES, orders, name)


def _orders(table: Table, context: ReadContext) -> list[Record]:
    context.sheets_read.add(table.sheet.name)
    context.understood.append(f"{table.sheet.name} is a buyer's orders, one to a line.")
    context.leave_out("as notes or totals", (f"line {line.number}" for line in table.footnotes))
    columns = columns_of(table, context)
    lines = _bought(table, columns, context)
    numbers = (split_amount(each.text(field))[0] for each in lines for field in _NUMBERS)
    mark = context.options.decimal or infer_decimal_mark(
        numbers, point_is_usual=table.sheet.point_is_usual
    )
    order = context.options.date_order or infer_date_order(each.text("date") for each in lines)
    last_day = min(context.today, last_day_of_history(table, context.options.until))
    orders, later = [], []
    for each in lines:
        with table.at(each.line):
            if not each.text("date"):
                ask = Ask("rows", f"{each.line.number}=ignore")
                raise CellError("An order needs a date. Fill it in, or leave the line out.", ask)
            day, month = _day_and_month(parse_moment(each.text("date"), order))
            if (day or start_of(month)) > last_day:
                later.append(f"line {each.line.number}")
                continue
            amounts = OrderLine(each.line, columns, mark, context.options).amounts()
            dated = {"line": each.line.number, "order_date": day, "period": month}
            orders.append(dated | amounts | _particulars(each, context))
    context.leave_out(f"as dated after {last_day}", later)
    return orders


def _bought(table: Table, columns: dict[str, Column], context: ReadContext) -> list[OrderLine]:
    """List the lines that are orders: no subtotal, none called off, and none waved away."""
    kept, void, totals = [], [], []
    for line in rows_where(table, table.body, context):
        each = OrderLine(line, columns, None, context.options)
        if context.meaning(line.cell(0), line=line.number) == "ignore":
            continue
        if pattern("purchases.void").fullmatch(words(each.text("status"))):
            void.append(f"line {line.number}")
        elif _is_total(line):
            totals.append(f"line {line.number}")
        else:
            kept.append(each)
    context.leave_out("as not bought", void)
    context.leave_out("as notes or totals", totals)
    return kept


def _is_total(line: Line) -> bool:
    return slug(line.filled[0]) in listed("cells.totals")


def _day_and_month(moment: str | date) -> tuple[date | None, str]:
    if isinstance(moment, date):
        return moment, period_of(moment, "month")
    if grain_of(moment) != "month":
        raise CellError(f"{moment} is too long to have one market price. Give the day or month.")
    return None, moment


def _particulars(order: OrderLine, context: ReadContext) -> Record:
    supplier, region = order.text("supplier"), context.options.region
    written = order.text("terms") or context.options.terms
    return {
        "order_number": order.text("order_number") or None,
        "supplier": context.name_given_for(supplier) or supplier or None,
        "terms_as_given": written,
        "terms": _kind_of_terms(written, context) if written else None,
        "region": context.region(region) if region else None,
    }


def _kind_of_terms(written: str, context: ReadContext) -> str:
    plain = words(context.name_given_for(written) or written)
    for kind in groups("purchases.terms"):
        if pattern(f"purchases.terms.{kind}").fullmatch(plain):
            return kind
    ask = Ask("names", f"{written}=fob", f"{written}=TERMS", "one of fob; delivered; domestic")
    raise CellError(f"{written!r} is not fob, delivered, domestic or an Incoterm.", ask)


def _fill_in_vat(orders: list[Record], vat: float | None) -> None:
    """`--vat` is of a file's domestic orders. Only if it has none is it of the delivered ones."""
    taxed = "home" if any(order["terms"] == "home" for order in orders) else "delivered"
    for order in orders:
        if order["terms"] == taxed and order["vat_percent"] is None:
            order["vat_percent"] = vat


def _note_what_is_lacking(orders: list[Record], context: ReadContext) -> None:
    notes = [note for order in orders if (note := _caveat(order))]
    for note in dict.fromkeys(notes):
        context.note(f"{notes.count(note)} order(s) {note}")


def _caveat(order: Record) -> str | None:
    if order["terms"] is None:
        return "have no terms, and are taken as FOB. If they are not, load again with --terms."
    if order["terms"] == "ex_works":
        return "are ex works. To compare them, load again with --name EXW=fob or EXW=domestic."
    if order["terms"] == "home" and order["vat_percent"] is None:
        return "are domestic. To compare them, load again with --vat: 0 if the price is net."
    return _caveat_of_delivery(order) if order["terms"] == "delivered" else None


def _caveat_of_delivery(order: Record) -> str | None:
    if None in (order["freight_per_w"], order["duty_percent"]):
        return (
            "are delivered. To compare them with the export price, load again with the --freight "
            "and --duty that the price holds; either may be 0."
        )
    is_before_duty = pattern("purchases.before_duty").fullmatch(words(order["terms_as_given"]))
    if is_before_duty and order["duty_percent"]:
        return (
            "have duty taken off, though a CIF, CFR or DAP price holds none as a rule. If you paid "
            "it on top, give them 0 in a column Duty."
        )
    return None
