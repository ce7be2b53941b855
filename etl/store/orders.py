"""Telling which of a file's orders are on record, so that a new edition of a book doubles none."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from itertools import count

from etl.context import ReadContext
from etl.readers.reading import Reading
from etl.store.comparing import current_rows
from etl.store.on_record import OWN
from etl.tidy.batch import PURCHASES, Record
from warehouse.queries import Connection, fetch_rows

Likeness = tuple[str, ...]

# What two lines must share to be one order, the surest first. A number alone is not enough, since
# a book may begin each year at 1.
_SURE: tuple[Likeness, ...] = (
    ("number", "when", "size", "cost"),
    ("when", "size", "cost"),
    ("number", "when"),
    ("number", "size", "cost"),
)
# In a later edition of a book, these are corrections.
_IN_AN_EDITION: tuple[Likeness, ...] = (("number",), ("when", "size"), ("when", "cost"))
_TRAITS: dict[str, Callable[[Record], object]] = {
    "number": lambda order: order["order_number"],
    "when": lambda order: order["order_date"] or order["period"],
    "size": lambda order: f"{order['volume_mw']:.9g}",
    "cost": lambda order: f"{order['price'] * order['unit_factor']:.9g} {order['currency']}",
}


def with_order_ids(connection: Connection, reading: Reading, context: ReadContext) -> Reading:
    """Give each order the `order_id` of the one on record that it is, or else a new one."""
    if [batch.layout for batch in reading.batches] != [PURCHASES]:
        return reading
    (batch,) = reading.batches
    query = f"from {current_rows(PURCHASES, OWN)} order by load_id, line, order_id"
    stored = {row.order_id: vars(row) for row in fetch_rows(connection, query)}
    orders, left = [dict(order) for order in batch.records], dict(stored)
    for likeness in _SURE:
        _pair(orders, left, likeness)
    if editions := {stored[order_id]["load_id"] for order_id in stored.keys() - left.keys()}:
        left = {key: order for key, order in left.items() if order["load_id"] in editions}
        for likeness in _IN_AN_EDITION:
            _pair(orders, left, likeness)
        _note_dropped(list(left.values()), context)
    _number_new(orders, set(stored))
    return replace(reading, batches=[replace(batch, records=orders)])


def _pair(orders: list[Record], left: dict[str, Record], likeness: Likeness) -> None:
    """Move the id of each order in `left` to the first new one that is like it."""

    def traits(order: Record) -> tuple[object, ...]:
        return tuple(_TRAITS[name](order) for name in likeness)

    alike = defaultdict(list)
    for old in left.values():
        alike[traits(old)].append(old)
    for order in orders:
        if "order_id" in order or None in traits(order):
            continue
        candidates = alike[traits(order)]
        if same := next((each for each in candidates if not _contradict(each, order)), None):
            candidates.remove(same)
            order["order_id"] = left.pop(same["order_id"])["order_id"]


def _contradict(one: Record, other: Record) -> bool:
    """Say whether two orders have different numbers; or without numbers, different suppliers."""
    for field in ("order_number", "supplier"):
        if one[field] and other[field]:
            return bool(one[field].casefold() != other[field].casefold())
    return False


def _number_new(orders: list[Record], taken: set[str]) -> None:
    numbers: dict[object, count[int]] = defaultdict(lambda: count(1))
    for order in (order for order in orders if "order_id" not in order):
        when = _TRAITS["when"](order)
        ids = (f"{when}/{number}" for number in numbers[when])
        order["order_id"] = next(each for each in ids if each not in taken)


def _note_dropped(dropped: list[Record], context: ReadContext) -> None:
    if dropped:
        loads = " ".join(map(str, sorted({order["load_id"] for order in dropped})))
        context.note(
            f"{len(dropped)} order(s) of an earlier edition are not in this one, and still count. "
            f"If this file is the whole book: pvcost withdraw {loads}"
        )
