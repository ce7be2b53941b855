"""Zeros that stand for missing values. They are left out, and true zeros stay."""

from collections import defaultdict
from dataclasses import replace

from etl.errors import Ask, InputError
from etl.readers.recognising import Reading
from etl.store.on_record import Arrival, Point
from etl.tidy.batch import FIRM_FIGURES, MARKET, Batch

Key = tuple[str, str, str]
"""A figure's series or item, its region or firm, and its period."""

# Each item cannot be zero in a period in which one of the others is above zero.
_IMPLIED_BY = {
    "revenue": ("cogs", "module_revenue"),
    "cogs": ("revenue", "module_cogs"),
    "module_revenue": ("module_cogs",),
    "module_cogs": ("module_revenue",),
    "shipments_module": ("module_revenue",),
}
# A firm that has these in any period has them whenever it has revenue.
_RUNNING = ("sga", "general_admin", "depreciation", "depreciation_amortization", "inventory")
# These may start and end, but do not pause.
_UNBROKEN = (
    *("revenue", "cogs", "shipments_module", "production"),
    *("cell_production", "module_production", "module_shipments"),
)


def without_missing_values(arrival: Arrival) -> Reading:
    """Leave the zeros that mean missing out of a reading, and note them."""
    if arrival.context.options.force or not (missing := _missing(arrival)):
        return arrival.reading
    arrival.context.leave_out(
        "as zeros that stand for missing values (--force keeps them)",
        (f"{owner} {period} {name}" for name, owner, period in sorted(missing)),
    )
    batches = (_without(batch, missing) for batch in arrival.reading.batches)
    return replace(arrival.reading, batches=[batch for batch in batches if batch.records])


def refuse_only_missing_values(arrival: Arrival) -> None:
    """Refuse a file that would have no figure left."""
    missing = _missing(arrival)
    if missing and len(missing) == len(arrival.records(MARKET) + arrival.records(FIRM_FIGURES)):
        name, owner, period = min(missing)
        problem = f"{name} for {owner} in {period} is 0, which seems to stand for a missing value."
        raise InputError(arrival.file_name, None, problem, Ask("force", True, hint="it is truly 0"))


def _without(batch: Batch, missing: set[Key]) -> Batch:
    if batch.layout not in (MARKET, FIRM_FIGURES):
        return batch
    kept = [record for record in batch.records if _key(Point.of(record, 0)) not in missing]
    return replace(batch, records=kept)


def _key(point: Point) -> Key:
    return point.name, point.owner, point.period


def _missing(arrival: Arrival) -> set[Key]:
    missing = set()
    for layout in (MARKET, FIRM_FIGURES):
        for (name, owner), points in arrival.series(layout).items():
            for zero in (point for point in points if point.value == 0):
                known = [*points, *arrival.on_record.figures(layout, name, owner)]
                if name == "module_efficiency" or (name in _UNBROKEN and _is_gap(zero, known)):
                    missing.add(_key(zero))
    accounts = arrival.series(FIRM_FIGURES)
    periods: dict[tuple[str, str], dict[str, float]] = defaultdict(dict)
    for point in (point for points in accounts.values() for point in points):
        periods[point.owner, point.period][point.name] = point.value
    for (firm, period), given in periods.items():
        if 0 in given.values():
            items = _missing_items(arrival, accounts, firm, period, given)
            missing |= {(item, firm, period) for item in items}
    return missing


def _is_gap(zero: Point, known: list[Point]) -> bool:
    """Say whether a zero replaces a figure above zero, or lies between two."""
    years = [point.years_after(zero) for point in known if point.value > 0]
    return bool(years) and min(years) <= 0 <= max(years)


def _missing_items(
    arrival: Arrival,
    accounts: dict[tuple[str, str], list[Point]],
    firm: str,
    period: str,
    given: dict[str, float],
) -> set[str]:
    """Find the items of one period that its other figures show to be missing."""

    def periods_with(item: str) -> set[str]:
        points = [
            *arrival.on_record.current(FIRM_FIGURES, item, firm),
            *accounts.get((item, firm), []),
        ]
        return {point.period for point in points if point.value > 0}

    zeros = {item for item, value in given.items() if value == 0}
    if len(zeros) == len(given) > 1 and "revenue" in zeros:
        return zeros
    missing = {
        item
        for item in zeros
        if any(period in periods_with(other) for other in _IMPLIED_BY.get(item, ()))
        or (item in _RUNNING and periods_with(item) and period in periods_with("revenue"))
    }
    # A gross profit that was worked out from a missing figure is as wrong as that figure.
    is_tainted = bool(missing & {"revenue", "cogs"})
    margin = given["revenue"] - given["cogs"] if {"revenue", "cogs"} <= given.keys() else 0
    if (profit := given.get("gross_profit")) is not None:
        is_hollow = profit == 0 and abs(margin) > 0.01 * given.get("revenue", 0)
        if is_hollow or (is_tainted and profit in (0, margin)):
            missing.add("gross_profit")
    return missing
