"""The World price under each polysilicon scenario, by de la Tour's model B."""

from itertools import product

import numpy as np

from pvcost.analyses.deployment import capacity_path, years_on_path
from pvcost.analyses.forecasts.yearly import add_probabilities
from pvcost.analyses.history import LONG_BENCHMARK, base_year, long_history
from pvcost.analyses.tables import Tables
from pvcost.models import FactorFit, ModelError, Series, rank_periods
from pvcost.models.contenders import specification_name
from warehouse.queries import Connection
from warehouse.settings import Settings

_SILICON = "polysilicon_price"


def analyse(connection: Connection, settings: Settings) -> Tables:
    tables, history = Tables("silicon_forecasts"), long_history(connection, settings, [_SILICON])
    paths = {name: capacity_path(connection, name) for name in settings.scenarios.deployment}
    with tables.attempt("the silicon scenarios"):
        fit = _best_current_period(history)
        latest = history.between(fit.last, fit.last).drivers[_SILICON][0]
        for scenario, name in product(paths, settings.scenarios.silicon):
            path, goal = paths[scenario], settings.scenarios.silicon[name]
            years = years_on_path(path, after=int(history.time[-1]))
            silicon = np.interp(
                years, [fit.last, fit.last + goal.years], [latest, goal.price_usd_per_kg]
            )
            forecast = fit.forecast([path[year] for year in years], {_SILICON: silicon})
            low, high = forecast.band(0.9)
            key = {
                "scenario": scenario,
                "silicon_scenario": name,
                "base_year": base_year(connection),
            }
            columns = {
                "year": years,
                "polysilicon_real_usd_per_kg": silicon,
                "median_real_usd_per_w": forecast.median,
                "low_90_real_usd_per_w": low,
                "high_90_real_usd_per_w": high,
            }
            span = {"first_year": fit.first, "last_year": fit.last}
            tables.add_columns("silicon_forecasts", columns, **key, **span)
            model = {"series": LONG_BENCHMARK, "model": specification_name([_SILICON])}
            add_probabilities(
                tables, forecast, years, settings, key | model | {"is_headline": False}
            )
    return tables


def _best_current_period(history: Series) -> FactorFit:
    """The span that fits best, of those that reach the latest polysilicon price."""
    fits = rank_periods(history, [_SILICON])
    if not fits:
        raise ModelError("polysilicon and capacity do not vary independently")
    return max(fits, key=lambda fit: fit.last)
