"""One job a file: read the marts, call the models, return result tables."""

from collections.abc import Callable
from functools import partial

from pvcost.analyses import changes, deployment, headlines, margins
from pvcost.analyses.costs import (
    cost_curves,
    equilibrium,
    esp_projections,
    market_prices,
    monthly_costs,
    sensitivity,
    what_ifs,
)
from pvcost.analyses.curves import breaks, experience_curves, factors, flattening, record_curves
from pvcost.analyses.forecasts import (
    monthly,
    price_targets,
    published,
    silicon_forecasts,
    tournament,
    track_records,
    yearly,
)
from pvcost.analyses.history import BENCHMARKS
from pvcost.analyses.policy import tariff_effects
from pvcost.analyses.tables import Tables
from warehouse.history.results import ResultTables
from warehouse.queries import Connection
from warehouse.settings import Settings

Analysis = Callable[[Connection, Settings], Tables]

# In order: an analysis may read the results of those above it.
ANALYSES: dict[str, Analysis] = {
    "experience curves": experience_curves.analyse,
    "curves from price records": record_curves.analyse,
    "deployment scenarios": deployment.analyse,
    "margins as they were known": margins.analyse,
    "price forecasts": yearly.analyse,
    "monthly forecasts": monthly.analyse,
    "published forecasts": published.analyse,
    "capacity for target prices": price_targets.analyse,
    "curves with several factors": factors.analyse,
    "silicon scenarios": silicon_forecasts.analyse,
    "curves that flatten": flattening.analyse,
    "breaks": breaks.analyse,
    "equilibrium tests": equilibrium.analyse,
    "cost curves": cost_curves.analyse,
    "ESP projections": esp_projections.analyse,
    "costs by month": monthly_costs.analyse,
    "prices by market": market_prices.analyse,
    "what-ifs": what_ifs.analyse,
    "policy model": tariff_effects.analyse,
    # One for each benchmark, so that a new price of one leaves the other's as it was.
    **{f"tournament of {name}": partial(tournament.analyse, regions=[name]) for name in BENCHMARKS},
    "track records": track_records.analyse,
    "headlines": headlines.analyse,
    "changes since the run before": changes.analyse,
}
# These are slow, or their imports are. Each reads its inputs after the analysis named, and the
# worker does the rest meanwhile.
STARTED_EARLY: dict[str, tuple[str, Callable[[Connection, Settings], Callable[[], Tables]]]] = {
    "curves that flatten": ("experience curves", flattening.prepare),
    "policy model": ("experience curves", tariff_effects.prepare),
    **{
        f"tournament of {name}": (
            "margins as they were known",
            partial(tournament.prepare, regions=[name]),
        )
        for name in BENCHMARKS
    },
}
# These read no result, and no analysis reads theirs. A thread has DuckDB work them out meanwhile.
IN_SQL_ALONE: dict[str, Callable[[Connection, Settings], ResultTables]] = {
    "sensitivity to capacity": lambda connection, _: sensitivity.to_capacity(connection),
    "sensitivity to price ratios": lambda connection, _: sensitivity.to_price_ratios(connection),
}
