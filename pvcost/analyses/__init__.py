"""One job a file: read the marts, call the models, return result tables."""

from collections.abc import Callable

from pvcost.analyses import (
    breaks,
    changes,
    cost_curves,
    deployment,
    equilibrium,
    esp_projections,
    experience_curves,
    factors,
    flattening,
    forecasts,
    headlines,
    policy,
    price_targets,
    record_curves,
    silicon_forecasts,
    tournament,
)
from pvcost.analyses.tables import Tables
from warehouse.queries import Connection
from warehouse.settings import Settings

Analysis = Callable[[Connection, Settings], Tables]

# In order: an analysis may read the results of those above it.
ANALYSES: dict[str, Analysis] = {
    "experience curves": experience_curves.analyse,
    "curves from price records": record_curves.analyse,
    "deployment scenarios": deployment.analyse,
    "price forecasts": forecasts.analyse,
    "capacity for target prices": price_targets.analyse,
    "curves with several factors": factors.analyse,
    "silicon scenarios": silicon_forecasts.analyse,
    "curves that flatten": flattening.analyse,
    "breaks": breaks.analyse,
    "hindcast tournament": tournament.analyse,
    "equilibrium tests": equilibrium.analyse,
    "cost curves": cost_curves.analyse,
    "ESP projections": esp_projections.analyse,
    "policy model": policy.analyse,
    "headlines": headlines.analyse,
    "changes since the run before": changes.analyse,
}
