"""New figures and those on record, in one form, so that they can be compared."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Self

from etl.context import ReadContext
from etl.parsing.periods import last_day_of, start_of
from etl.readers.recognising import Reading
from etl.tidy.batch import FIRM_FIGURES, MARKET, Layout, Record
from warehouse.queries import Connection, quote_text

OWN = 2
"""The standing of a user's own table, as in the macro `standing`."""
_LIVE = "join (from meta.loads where withdrawn_at is null) using (load_id)"
# Each source's latest figures, with the one that counts last.
_FIGURES = f"""
    select {{name}}, {{owner}}, period, value * unit_factor, standard_unit, {{price_year}},
        source_id, standing(origin, publisher_file) as rank
    from {{table}} {_LIVE}
    where {{name}} = ?
    qualify load_id = max(load_id) over (partition by {{owner}}, period, source_id, rank)
    order by rank, load_id
"""
_QUERIES = {
    MARKET: _FIGURES.format(
        table=MARKET.table, name="series", owner="region", price_year="price_year"
    ),
    FIRM_FIGURES: _FIGURES.format(
        table=FIRM_FIGURES.table, name="item", owner="firm", price_year="null"
    ),
}
_YEAR_ENDS = f"""
    select firm, arg_max(fiscal_year_end, load_id) from raw.firms {_LIVE}
    where fiscal_year_end is not null group by firm
"""
_MONEY = re.compile(r"(?:million )?([A-Z]{3})(?:/|$)")


@dataclass(frozen=True)
class Point:
    """One figure in its standard unit."""

    name: str
    """The series or the item."""
    owner: str
    """The region or the firm."""
    period: str
    value: float
    unit: str
    price_year: int | None
    source_id: str
    standing: int
    line: int | None = None
    unit_as_given: str = ""

    @classmethod
    def of(cls, record: Record, standing: int) -> Self:
        return cls(
            record.get("series") or record["item"],
            record.get("region") or record["firm"],
            record["period"],
            record["value"] * record["unit_factor"],
            record["standard_unit"],
            record.get("price_year"),
            record["source_id"],
            standing,
            record["line"],
            record["unit"],
        )

    def __str__(self) -> str:
        return f"{self.name} for {self.owner} in {self.period} is {self.amount}"

    @property
    def amount(self) -> str:
        number = f"{self.value:,.0f}" if self.value >= 1000 else f"{self.value:.4g}"
        return f"{number} {self.unit}"

    @property
    def months(self) -> range:
        return months_of(self.period)

    @property
    def currency(self) -> str | None:
        """The currency of money, or that which an exchange rate sets against the dollar."""
        if self.name == "exchange_rate":
            return self.unit[4:] if self.unit.startswith("USD/") else self.unit[:3]
        found = _MONEY.match(self.unit)
        return found[1] if found else None

    @property
    def usd_per_unit(self) -> float:
        """An exchange rate's value, whichever way up it is quoted."""
        return self.value if self.unit.startswith("USD/") else 1 / self.value

    def overlaps(self, other: "Point") -> bool:
        return self.months.start < other.months.stop and other.months.start < self.months.stop

    def years_after(self, other: "Point") -> float:
        """Measure the time from the middle of the other's period to the middle of this one's."""
        own, others = self.months, other.months
        return (own.start + own.stop - others.start - others.stop) / 24


@lru_cache(maxsize=1 << 14)
def months_of(period: str) -> range:
    """Number the months of a period, counting from the year 0."""
    if period.endswith("Q1-Q3"):
        return months_of(period[:4])[:9]
    first, last = start_of(period), last_day_of(period)
    return range(12 * first.year + first.month - 1, 12 * last.year + last.month)


class Timeline:
    """The figures of one series, which can be looked up by period."""

    def __init__(self, points: Iterable[Point]) -> None:
        self.points = list(points)
        self._by_month: dict[int, list[Point]] = defaultdict(list)
        for point in self.points:
            for month in point.months:
                self._by_month[month].append(point)

    def during(self, point: Point) -> list[Point]:
        """List the figures of the point's own period, or else those that overlap it."""
        found = (each for month in point.months for each in self._by_month.get(month, ()))
        overlapping = list(dict.fromkeys(found))
        return [each for each in overlapping if each.period == point.period] or overlapping

    def nearest(self, point: Point) -> list[Point]:
        """List the figures during the point's period, or else those of the nearest month."""
        if (found := self.during(point)) or not self.points:
            return found
        middle = point.months[len(point.months) // 2]
        return self._by_month[min(self._by_month, key=lambda month: abs(month - middle))]


class OnRecord:
    """What the warehouse held before a load. Each series is fetched once, when first wanted."""

    def __init__(self, connection: Connection, context: ReadContext) -> None:
        self._connection = connection
        self._fetched: dict[tuple[Layout, str], dict[str, list[Point]]] = {}
        self.firms = dict(context.firms)
        """Each firm's code, by each of its spellings."""
        self.regions = set(context.regions.values())

    def by_owner(self, layout: Layout, name: str) -> dict[str, list[Point]]:
        """Give a series' figures by region, or an item's by firm. The one that counts is last."""
        if (layout, name) not in self._fetched:
            points = self._fetched[layout, name] = {}
            # Binding a parameter would make DuckDB import pandas.
            query = _QUERIES[layout].replace("?", quote_text(name))
            for row in self._connection.execute(query).fetchall():
                points.setdefault(row[1], []).append(Point(*row))
        return self._fetched[layout, name]

    def figures(self, layout: Layout, name: str, owner: str) -> list[Point]:
        return self.by_owner(layout, name).get(owner, [])

    def current(self, layout: Layout, name: str, owner: str) -> list[Point]:
        """List the figure that counts in each period."""
        return list({point.period: point for point in self.figures(layout, name, owner)}.values())

    @cached_property
    def rates(self) -> dict[str | None, Timeline]:
        """The exchange rates, by currency."""
        points = defaultdict(list)
        for of_region in self.by_owner(MARKET, "exchange_rate").values():
            for point in of_region:
                points[point.currency].append(point)
        return {currency: Timeline(rates) for currency, rates in points.items()}

    @cached_property
    def year_ends(self) -> dict[str, int]:
        """The month in which each firm's year ends, where that was stated."""
        return dict(self._connection.execute(_YEAR_ENDS).fetchall())

    def ratio(self, new: Point, old: Point) -> float | None:
        """Divide one figure by another in one currency. None if their units cannot be matched."""
        if new.unit == old.unit:
            return new.value / old.value
        rates = [self._usd_per_unit(point) for point in (new, old)]
        units = {point.unit.replace(point.currency or "USD", "USD") for point in (new, old)}
        if rates[0] is None or rates[1] is None or len(units) > 1:
            return None
        return new.value * rates[0] / (old.value * rates[1])

    def _usd_per_unit(self, point: Point) -> float | None:
        if point.currency == "USD":
            return 1
        rates = self.rates.get(point.currency)
        return rates.nearest(point)[0].usd_per_unit if rates else None


@dataclass(frozen=True)
class Arrival:
    """A file as it was read, beside what is on record."""

    file_name: str
    reading: Reading
    context: ReadContext
    on_record: OnRecord

    @property
    def standing(self) -> int:
        return OWN - 1 if self.reading.publisher else OWN

    def records(self, layout: Layout) -> list[Record]:
        batches = (batch for batch in self.reading.batches if batch.layout is layout)
        return [record for batch in batches for record in batch.records]

    def series(self, layout: Layout) -> dict[tuple[str, str], list[Point]]:
        """Group the file's figures by series and region, or by item and firm."""
        grouped = defaultdict(list)
        for record in self.records(layout):
            point = Point.of(record, self.standing)
            grouped[point.name, point.owner].append(point)
        return dict(grouped)

    def evidence(self, points: Iterable[Point]) -> Timeline:
        """Keep the figures that can judge this file. A user's own never hold up a publisher's."""
        return Timeline(
            each for each in points if each.standing <= self.standing and each.value > 0
        )
