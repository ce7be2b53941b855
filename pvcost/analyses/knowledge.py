"""What was known at the end of each year, and the headline model fitted to no more than that."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cache
from statistics import fmean
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from pvcost.analyses.benchmarks import Benchmark, Quote
from pvcost.analyses.deployment import (
    capacity_on_record,
    every_year,
    path_to_ceiling,
    tested_ceiling_mw,
)
from pvcost.analyses.history import long_history
from pvcost.models import (
    CostAwareFit,
    CostPrior,
    PriceForecast,
    Series,
    Start,
    fit_ceiling,
    fit_cost_aware,
    widen_for_capacity,
)
from pvcost.models.core.inputs import Floats
from warehouse.queries import Connection
from warehouse.settings import Settings

COST_AWARE, UNAIDED = "cost_aware", "cost_aware_unaided"
"""The headline model; and the same with a band that includes deployment."""
TODAY = 9999
"""As a year of knowledge: all that is on record."""
_YEARS_PROJECTED = 60
_SILICON = "select year, value from mart.drivers where driver = 'polysilicon_price' and value > 0"
_MARGINS = """
    select known_from, map(list(year order by year), list(margin order by year))
    from results.known_margins group by known_from order by known_from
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
    """The world's, in the years that are on record."""
    ceiling_mw: float
    silicon: Mapping[int, float]
    margins: Mapping[int, Mapping[int, float]]
    """ln(ASP / ESP) by year, under the first year in which each version was known."""
    margin_regions: Sequence[str]
    """The margin is that of the makers' own market."""
    prior: CostPrior = field(default_factory=CostPrior)

    def __post_init__(self) -> None:
        for method in ("fit", "expected_capacity"):
            object.__setattr__(self, method, cache(getattr(self, method)))

    def __reduce__(self) -> tuple[type[Self], tuple[object, ...]]:
        """Pickle it without its caches, for another process."""
        return type(self), tuple(getattr(self, each.name) for each in fields(self))

    @classmethod
    def read(cls, connection: Connection, settings: Settings, regions: Sequence[str] = ()) -> Self:
        return cls(
            world=long_history(connection, settings),
            benchmarks={name: Benchmark.read(connection, settings, name) for name in regions},
            capacity=capacity_on_record(connection),
            ceiling_mw=tested_ceiling_mw(settings),
            silicon=dict(connection.execute(_SILICON).fetchall()),
            margins={0: {}} | dict(connection.execute(_MARGINS).fetchall()),
            margin_regions=[settings.esp.makers_region],
        )

    def fit(self, year: int) -> CostAwareFit:
        silicon = {then: price for then, price in self.silicon.items() if then <= year}
        return fit_cost_aware(self.world.between(0, year), silicon, self.prior)

    def capacity_known_in(self, year: int) -> dict[int, float]:
        return every_year({then: value for then, value in self.capacity.items() if then <= year})

    def expected_capacity(self, year: int) -> dict[int, float]:
        """As recorded up to `year`, and from there slowing toward the ceiling."""
        known = self.capacity_known_in(year)
        return known | path_to_ceiling(known, self.ceiling_mw, _YEARS_PROJECTED)

    def start(self, region: str, known: int, quote: Quote, path: Capacity) -> Start:
        """A price net of tax, with what was known of its market by the year `known`."""
        own = self.benchmarks[region].history if region in self.benchmarks else None
        history = None if own is None else own.between(0, known)
        margin = self._unusual_margin(known, quote.time) if region in self.margin_regions else 0.0
        experience = float(capacity_at(path, quote.time))
        return Start(quote.net_price, quote.time, experience, history, margin, quote.months / 12)

    def _unusual_margin(self, known: int, time: float) -> float:
        version = self.margins[max(since for since in self.margins if since <= known)]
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

    def unaided(self, region: str, known: int, quote: Quote, years: ArrayLike) -> PriceForecast:
        """The same on the path toward the ceiling, with that path's error in the band."""
        recorded = self.capacity_known_in(known)
        deployment = fit_ceiling(list(recorded.values()), self.ceiling_mw)
        ahead = np.maximum(np.subtract(years, max(recorded)), 0)
        return widen_for_capacity(
            self.forecast(region, known, quote, years, self.expected_capacity(known)),
            self.fit(known).learning.slope,
            deployment.capacity(ahead),
            *deployment.band(ahead),
        )

    def with_prior(self, **constants: float) -> Self:
        return replace(self, prior=replace(self.prior, **constants))  # type: ignore[arg-type]

    def with_benchmark(self, region: str, benchmark: Benchmark) -> Self:
        return replace(self, benchmarks={**self.benchmarks, region: benchmark})
