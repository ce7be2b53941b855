"""One job a file: read the marts, call the models, return result tables."""

from collections.abc import Callable

from pvcost.analyses import changes, deployment, headlines
from pvcost.analyses.costs import cost_curves, equilibrium, esp_projections
from pvcost.analyses.curves import breaks, experience_curves, factors, flattening, record_curves
from pvcost.analyses.forecasts import price_targets, silicon_forecasts, tournament, yearly
from pvcost.analyses.policy import tariff_effects
from pvcost.analyses.tables import Tables
from warehouse.queries import Connection
from warehouse.settings import Settings

Analysis = Callable[[Connection, Settings], Tables]

# In order: an analysis may read the results of those above it.
ANALYSES: dict[str, Analysis] = {
    "experience curves": experience_curves.analyse,
    "curves from price records": record_curves.analyse,
    "deployment scenarios": deployment.analyse,
    "price forecasts": yearly.analyse,
    "capacity for target prices": price_targets.analyse,
    "curves with several factors": factors.analyse,
    "silicon scenarios": silicon_forecasts.analyse,
    "curves that flatten": flattening.analyse,
    "breaks": breaks.analyse,
    "hindcast tournament": tournament.analyse,
    "equilibrium tests": equilibrium.analyse,
    "cost curves": cost_curves.analyse,
    "ESP projections": esp_projections.analyse,
    "policy model": tariff_effects.analyse,
    "headlines": headlines.analyse,
    "changes since the run before": changes.analyse,
}
