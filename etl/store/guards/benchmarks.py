"""A user's prices outrank a benchmark's. Where that seems an accident, it needs `--force`."""

from collections.abc import Iterator
from dataclasses import dataclass
from statistics import fmean, median

from etl.errors import Ask, InputError
from etl.readers.recognising import AS_PURCHASES
from etl.store.on_record import OWN, Arrival, Point, Timeline
from etl.tidy.batch import MARKET
from etl.tidy.checking import USER_SOURCE

_FEWEST_PERIODS = 3
# The typical difference from which prices are no revision: here and there, and in a run.
_WHEN_SCATTERED, _WHEN_UNNAMED = 0.05, 0.10
_MOST = 2 / 3


@dataclass(frozen=True)
class Displacement:
    """The prices of one series that would count in place of a benchmark's."""

    changes: dict[Point, float]
    """Each new price, and how far above the benchmark's it is, as a fraction."""
    sources: set[str]
    offered: list[Point]
    """All of the file's prices of this series."""

    def __str__(self) -> str:
        first, *_ = periods = sorted(self.changes, key=lambda point: point.months.start)
        largest = max(self.changes, key=lambda point: abs(self.changes[point]))
        span = f"from {first.period} to {periods[-1].period}"
        return (
            f"{first.name} for {first.owner} from {', '.join(sorted(self.sources))} in "
            f"{len(periods)} periods {span}, by {self.typical:.0%} as a rule and by "
            f"{self.changes[largest]:+.0%} in {largest.period}"
        )

    @property
    def typical(self) -> float:
        return median(map(abs, self.changes.values()))

    @property
    def seems_an_accident(self) -> bool:
        """Whether months or quarters would be patched in here and there, or by no named source.

        An unbroken series that is mostly new periods is another index, and no accident.
        """
        short = [point for point in self.changes if len(point.months) < 12]
        if len(short) < _FEWEST_PERIODS:
            return False
        months = {month for point in self.offered for month in point.months}
        span = range(
            min(each.months.start for each in short), max(each.months.stop for each in short)
        )
        if len(months.intersection(span)) < _MOST * len(span):
            return self.typical > _WHEN_SCATTERED
        only_displaces = len(self.changes) > _MOST * len(self.offered)
        return only_displaces and short[0].source_id == USER_SOURCE and self.typical > _WHEN_UNNAMED


def refuse_displacing(arrival: Arrival) -> None:
    """Refuse prices, such as one buyer's orders, that would take a benchmark's place."""
    for displacement in _displacements(arrival):
        if displacement.seems_an_accident:
            problem = (
                f"These prices would displace {displacement}. The models and the report would "
                "take them for the market's price."
            )
            raise InputError(arrival.file_name, None, problem, *_ways_out())


def note_displaced(arrival: Arrival) -> None:
    """Say what a load that has passed displaces."""
    for displacement in _displacements(arrival):
        arrival.context.note(f"It displaces {displacement}. `pvcost withdraw` undoes that.")


def _ways_out() -> list[Ask]:
    """List what a user can do with prices that are not the market's."""
    return [AS_PURCHASES, Ask("force", True, hint="they are to count in place of the benchmark's")]


def _displacements(arrival: Arrival) -> Iterator[Displacement]:
    for (name, region), points in arrival.series(MARKET).items():
        if arrival.standing < OWN or not name.endswith("_price"):
            continue
        current = Timeline(arrival.on_record.current(MARKET, name, region))
        changes, sources = {}, set()
        for new in points:
            displaced = [old for old in current.during(new) if _is_displaced(old, new)]
            if ratios := list(
                filter(None, (arrival.on_record.ratio(new, old) for old in displaced))
            ):
                changes[new] = fmean(ratios) - 1
                sources |= {old.source_id for old in displaced}
        if len(changes) >= _FEWEST_PERIODS:
            yield Displacement(changes, sources, points)


def _is_displaced(old: Point, new: Point) -> bool:
    """Say whether `old` is a benchmark's, and would give way. A source may revise its own."""
    is_within = len(old.months) <= len(new.months)
    return is_within and old.standing < OWN and old.source_id != new.source_id
