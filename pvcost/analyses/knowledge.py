"""What was known at the end of each year, and the headline model fitted to no more than that."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from statistics import fmean
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from pvcost.analyses.deployment import recorded_capacity
from pvcost.analyses.history import LONG_BENCHMARK, long_history, read_history
from pvcost.models import (
    CostAwareFit,
    CostPrior,
    PriceForecast,
    Series,
    Start,
    fit_cost_aware,
    future_additions,
    widen_for_deployment,
)
from pvcost.models.inputs import Floats
from warehouse.queries import Connection
from warehouse.settings import HEADLINE_SCENARIO, Settings
from warehouse.settings.forecasting import DEFAULT_DEPLOYMENT

COST_AWARE, UNAIDED = "cost_aware", "cost_aware_unaided"
"""The headline model; and the same with a band that includes deployment."""
TODAY = 9999
"""As a year of knowledge: all that is on record."""
USUAL_GROWTH = DEFAULT_DEPLOYMENT[HEADLINE_SCENARIO].growth
_YEARS_PROJECTED = 60
_SILICON = "select year, value from mart.drivers where driver = 'polysilicon_price' and value > 0"
_MARGINS = """
    select known_from, map(list(year), list(margin)) from results.known_margins group by known_from
"""
_LAST_MONTHS = """
    select year(start_date), arg_max([month(start_date), value_real_usd], period)
    from mart.prices
    where series = 'module_price' and region = ? and grain = 'month' and value_real_usd > 0
    group by all
"""

Capacity = Mapping[int, float]


def month_time(year: int, month: float) -> float:
    """A year's mean price stands at its number, beside the capacity at its end."""
    return year + (month - 6.5) / 12


def capacity_at(path: Capacity, time: ArrayLike) -> Floats:
    """On a steady path between the years, and on past the last at its rate."""
    years, logs = np.array(list(path)), np.log(list(path.values()))
    beyond = np.maximum(np.subtract(time, years[-1]), 0) * (logs[-1] - logs[max(-2, -len(logs))])
    return np.asarray(np.exp(np.interp(np.asarray(time, float), years, logs) + beyond))


@dataclass(frozen=True, eq=False)
class Knowledge:
    world: Series
    histories: Mapping[str, Series]
    """Of the other benchmarks."""
    last_months: Mapping[str, Mapping[int, Sequence[float]]]
    """By benchmark and year: the last month's number, and its real price."""
    capacity: Capacity
    silicon: Mapping[int, float]
    margins: Mapping[int, Mapping[int, float]]
    """ln(ASP / ESP) by year, under the first year in which each version was known."""
    margin_regions: Sequence[str]
    """The margin is that of the makers' own market."""
    prior: CostPrior = field(default_factory=CostPrior)

    def __post_init__(self) -> None:
        object.__setattr__(self, "fit", cache(self.fit))

    @classmethod
    def read(cls, connection: Connection, settings: Settings, regions: Sequence[str] = ()) -> Self:
        def by_year(query: str, *parameters: object) -> dict[int, Any]:
            return dict(connection.execute(query, parameters).fetchall())

        first_year, others = settings.forecast.first_year, set(regions) - {LONG_BENCHMARK}
        return cls(
            world=long_history(connection, settings),
            histories={name: read_history(connection, name, first_year) for name in sorted(others)},
            last_months={name: by_year(_LAST_MONTHS, name) for name in regions},
            capacity=recorded_capacity(connection),
            silicon=by_year(_SILICON),
            margins={0: {}} | by_year(_MARGINS),
            margin_regions=[settings.esp.price_region],
        )

    def fit(self, year: int) -> CostAwareFit:
        silicon = {then: price for then, price in self.silicon.items() if then <= year}
        return fit_cost_aware(self.world.between(0, year), silicon, self.prior)

    def expected_capacity(self, year: int) -> dict[int, float]:
        """As recorded up to `year`, and from there by the default central scenario."""
        known = {then: value for then, value in self.capacity.items() if then <= year}
        additions = future_additions(list(known.values()), USUAL_GROWTH, _YEARS_PROJECTED)
        last = max(known)
        return known | dict(enumerate(known[last] + additions.cumsum(), start=last + 1))

    def start(self, region: str, year: int, price: float, time: float, path: Capacity) -> Start:
        """A price at a time, with what was known of its benchmark by `year`."""
        own = self.histories.get(region)
        version = self.margins[max(until for until in self.margins if until <= year)]
        margins = {then: margin for then, margin in version.items() if then <= year}
        margin = 0.0
        if margins and region in self.margin_regions:
            unusual = margins[max(margins)] - fmean(margins.values())
            margin = unusual * self.fit(year).fade ** max(time - max(margins), 0)
        history = None if own is None else own.between(0, year)
        return Start(price, time, float(capacity_at(path, time)), history, margin)

    def start_of_year(
        self, region: str, origin: int, mean: float, path: Capacity, known: int | None = None
    ) -> Start:
        """From the latest month known, if the benchmark has months; else from the year's mean."""
        known, months = known or origin, self.last_months.get(region, {})
        last = max((year for year in months if origin <= year <= known), default=None)
        if last is None or month_time(last, months[last][0]) < origin:
            return self.start(region, known, mean, origin, path)
        month, price = months[last]
        return self.start(region, known, price, month_time(last, month), path)

    def forecast(self, known: int, start: Start, years: ArrayLike, path: Capacity) -> PriceForecast:
        return self.fit(known).forecast(start, years, capacity_at(path, years))

    def unaided(self, known: int, start: Start, years: ArrayLike, path: Capacity) -> PriceForecast:
        """The same, with a band that allows for `path` to be as wrong as such paths have been."""
        recorded = {year: value for year, value in self.capacity.items() if year <= known}
        return widen_for_deployment(
            self.forecast(known, start, years, path),
            self.fit(known).learning.slope,
            list(recorded.values()),
            USUAL_GROWTH,
            np.maximum(np.subtract(years, max(recorded)), 0),
            capacity_at(path, years),
        )

    def with_prior(self, **constants: float) -> Self:
        return replace(self, prior=replace(self.prior, **constants))  # type: ignore[arg-type]
