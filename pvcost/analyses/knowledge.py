"""What was known at the end of each year, and the headline model fitted to no more than that."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from statistics import fmean
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from pvcost.analyses.benchmarks import Benchmark, Quote
from pvcost.analyses.deployment import recorded_capacity
from pvcost.analyses.history import long_history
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

Capacity = Mapping[int, float]


def capacity_at(path: Capacity, time: ArrayLike) -> Floats:
    """On a steady path between the years, and on past the last at its rate."""
    years, logs = np.array(list(path)), np.log(list(path.values()))
    beyond = np.maximum(np.subtract(time, years[-1]), 0) * (logs[-1] - logs[max(-2, -len(logs))])
    return np.asarray(np.exp(np.interp(np.asarray(time, float), years, logs) + beyond))


@dataclass(frozen=True, eq=False)
class Knowledge:
    world: Series
    benchmarks: Mapping[str, Benchmark]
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
        return cls(
            world=long_history(connection, settings),
            benchmarks={name: Benchmark.read(connection, settings, name) for name in regions},
            capacity=recorded_capacity(connection),
            silicon=dict(connection.execute(_SILICON).fetchall()),
            margins={0: {}} | dict(connection.execute(_MARGINS).fetchall()),
            margin_regions=[settings.esp.makers_region],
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

    def start(self, region: str, known: int, quote: Quote, path: Capacity) -> Start:
        """A price net of tax, with what was known of its market by the year `known`."""
        own = self.benchmarks[region].history if region in self.benchmarks else None
        history = None if own is None else own.between(0, known)
        margin = self._unusual_margin(known, quote.time) if region in self.margin_regions else 0.0
        experience = float(capacity_at(path, quote.time))
        return Start(quote.net_price, quote.time, experience, history, margin)

    def _unusual_margin(self, known: int, time: float) -> float:
        version = self.margins[max(until for until in self.margins if until <= known)]
        margins = {year: margin for year, margin in version.items() if year <= known}
        if not margins:
            return 0.0
        unusual = margins[max(margins)] - fmean(margins.values())
        return float(unusual * self.fit(known).fade ** max(time - max(margins), 0))

    def forecast(
        self, region: str, known: int, quote: Quote, years: ArrayLike, path: Capacity
    ) -> PriceForecast:
        """The headline forecast from a quote, with the export tax that was known put back."""
        start = self.start(region, known, quote, path)
        net = self.fit(known).forecast(start, years, capacity_at(path, years))
        return self.benchmarks[region].tax_known_in(known).put_back(net, years)

    def unaided(
        self, region: str, known: int, quote: Quote, years: ArrayLike, path: Capacity
    ) -> PriceForecast:
        """The same, with a band that allows for `path` to be as wrong as such paths have been."""
        recorded = {year: value for year, value in self.capacity.items() if year <= known}
        return widen_for_deployment(
            self.forecast(region, known, quote, years, path),
            self.fit(known).learning.slope,
            list(recorded.values()),
            USUAL_GROWTH,
            np.maximum(np.subtract(years, max(recorded)), 0),
            capacity_at(path, years),
        )

    def with_prior(self, **constants: float) -> Self:
        return replace(self, prior=replace(self.prior, **constants))  # type: ignore[arg-type]

    def with_benchmark(self, region: str, benchmark: Benchmark) -> Self:
        return replace(self, benchmarks={**self.benchmarks, region: benchmark})
