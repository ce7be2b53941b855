"""Whether silicon, silver, plant size or R&D explain price beside experience (de la Tour)."""

from dataclasses import asdict

from pvcost.analyses.history import long_history
from pvcost.analyses.tables import Tables, slope_columns
from pvcost.models import FactorFit, fit_factors, rank_periods
from pvcost.models.curves.factors import HIGH_VIF
from pvcost.models.hindcasting.contenders import specification_name, specifications
from warehouse.queries import Connection
from warehouse.settings import Settings

_PERIODS_KEPT = 5


def analyse(connection: Connection, settings: Settings) -> Tables:
    tables = Tables("factor_curves")
    history = long_history(connection, settings, settings.studies.drivers)
    for driver in settings.studies.drivers:
        if driver not in history.drivers:
            tables.omit(f"curves with {driver}", "no yearly World values are loaded")
    for drivers in specifications(list(history.drivers)):
        model = specification_name(drivers)
        with tables.attempt(model):
            fit = fit_factors(history, drivers)
            inflation = fit.variance_inflation
            for name, term in fit.terms.items():
                tables.add(
                    "factor_curves",
                    **_span(model, fit),
                    **asdict(term),
                    term=name,
                    variance_inflation=inflation.get(name),
                    is_collinear=inflation.get(name, 0) > HIGH_VIF,
                )
        with tables.attempt(f"the best period for {model}"):
            for rank, fit in enumerate(rank_periods(history, drivers)[:_PERIODS_KEPT], start=1):
                tables.add(
                    "estimation_periods", **_span(model, fit) | slope_columns(fit), rank=rank
                )
    return tables


def _span(model: str, fit: FactorFit) -> dict[str, object]:
    return {
        "model": model,
        "first_year": fit.first,
        "last_year": fit.last,
        "n": fit.n,
        "r_squared": fit.r_squared,
    }
