"""A figure must be of the same order as the one on record for the same or the nearest period."""

from dataclasses import dataclass
from math import inf, log

from etl.errors import Ask, InputError
from etl.store.on_record import OWN, Arrival, Point
from etl.tidy.batch import FIRM_FIGURES, MARKET, Layout
from etl.tidy.vocabulary import SERIES, find_item, find_series, is_balance


@dataclass(frozen=True)
class Limit:
    """How many times apart two figures may be."""

    in_one_period: float
    in_two_periods: float
    each_year: float
    """The further factor for each year between the periods."""

    def as_log(self, new: Point, old: Point) -> float:
        times = self.in_one_period if new.period == old.period else self.in_two_periods
        return log(times) + log(self.each_year) * abs(new.years_after(old))


# Five times lets any crash or spike of a price through, and stops yuan that are called dollars.
_STEADY = Limit(5, 5, 1.6)
_ANOTHER_REGIONS = Limit(20, 20, 1.6)
_LUMPY = Limit(90, 500, 1.6)
_NONE = Limit(inf, inf, 1)
_INFLATION = 1.04
# Below these sizes, in the standard unit, a firm or a market may grow at any pace.
_STEADY_FROM = {
    **dict.fromkeys(["revenue", "cogs", "module_revenue", "module_cogs", "inventory"], 1e8),
    **dict.fromkeys(["shipments_module", "production"], 200),
    **dict.fromkeys(["shipments_polysilicon", "production_polysilicon"], 5000),
    **dict.fromkeys(["cumulative_capacity", "cell_production", "module_production"], 1000),
    **dict.fromkeys(["module_efficiency", "silicon_use", "silver_use", "gdp"], 0),
}
_SUMMED_SERIES = ("cell_production", "module_production", "module_shipments", "gdp", "public_rd")


def refuse_wrong_scale(arrival: Arrival) -> None:
    """Refuse the first figure that fits none of the nearest ones on record."""
    for layout in (MARKET, FIRM_FIGURES):
        for (name, owner), points in arrival.series(layout).items():
            if not _has_a_scale(layout, name):
                continue
            timeline = arrival.evidence(_comparable(arrival, layout, name, owner))
            for new in (point for point in points if point.value > 0):
                _require_fit(arrival, layout, new, timeline.nearest(new))


def refuse_records_of_wrong_scale(arrival: Arrival) -> None:
    """Refuse price records whose typical price does not fit the market's."""
    for record in filter(
        None, (file.typical(arrival.context) for file in arrival.reading.record_files)
    ):
        new = Point.of(record, arrival.standing)
        timeline = arrival.evidence(_comparable(arrival, MARKET, new.name, new.owner))
        _require_fit(arrival, MARKET, new, timeline.nearest(new))


def _has_a_scale(layout: Layout, name: str) -> bool:
    """Say whether ratios mean anything for it. Rates and indexes have rules of their own."""
    quantity = find_series(name) if layout is MARKET else find_item(name)
    return quantity.allowed != "any" and quantity.unit != "index" and name != "exchange_rate"


def _is_price(name: str) -> bool:
    return name in SERIES and name.endswith(("_price", "lcoe", "equipment_cost"))


def _comparable(arrival: Arrival, layout: Layout, name: str, owner: str) -> list[Point]:
    """List the owner's figures. A price that is new to a region has those of all the others."""
    by_owner = arrival.on_record.by_owner(layout, name)
    if owner in by_owner or not _is_price(name):
        return by_owner.get(owner, [])
    return [point for points in by_owner.values() for point in points]


def _require_fit(arrival: Arrival, layout: Layout, new: Point, near: list[Point]) -> None:
    misfits = []
    for old in near:
        if (ratio := arrival.on_record.ratio(new, old)) is None:
            continue
        if new.name in _SUMMED_SERIES or (layout is FIRM_FIGURES and _is_flow(new)):
            ratio *= len(old.months) / len(new.months)
        inflation = log(_INFLATION) * _years_of_inflation(new, old)
        if abs(log(ratio)) <= _limit(layout, new, old).as_log(new, old) + inflation:
            return
        misfits.append((max(ratio, 1 / ratio), ratio > 1, old))
    if misfits:
        times, is_higher, old = min(misfits, key=lambda misfit: misfit[0])
        raise InputError(
            arrival.file_name,
            new.line,
            f"{new}, which is {times:,.0f} times too {'high' if is_higher else 'low'} for the "
            f"{old.amount} on record for {old.owner} in {old.period} ({old.source_id}). "
            "Check the unit: one of the two may be in another unit or currency.",
            Ask("force", True, hint="the file's figures and their unit are right"),
        )


def _is_flow(point: Point) -> bool:
    return not is_balance(point.name) and point.unit != "percent"


def _years_of_inflation(new: Point, old: Point) -> int:
    if new.price_year == old.price_year:
        return 0
    first, second = (point.price_year or int(point.period[:4]) for point in (new, old))
    return abs(first - second)


def _limit(layout: Layout, new: Point, old: Point) -> Limit:
    if _is_price(new.name):
        return _STEADY if new.owner == old.owner else _ANOTHER_REGIONS
    # A firm's sales can collapse, and its own report is then not to be doubted.
    if new.name not in _STEADY_FROM or (layout is FIRM_FIGURES and new.standing < OWN):
        return _LUMPY
    size = _STEADY_FROM[new.name]
    if layout is MARKET and new.owner != "World" and max(new.value, old.value) < size:
        return _NONE  # Sources differ a thousandfold on the smallest markets.
    earlier = old if new.years_after(old) > 0 else new
    return _LUMPY if new.period != old.period and earlier.value < size else _STEADY
