"""How fast each benchmark's price has fallen with world capacity."""

from typing import Any

from pvcost.analyses.history import BENCHMARKS, History, read_history
from pvcost.analyses.tables import Tables, slope_columns
from pvcost.models import ExperienceSlope, fit_differences, fit_wright
from warehouse.queries import Connection
from warehouse.settings import Settings


def analyse(connection: Connection, settings: Settings) -> Tables:
    tables = Tables("experience_curves")
    for region in BENCHMARKS:
        history = read_history(connection, region, settings.forecast.first_year)
        with tables.attempt(f"{region}, least squares in logs"):
            line = fit_wright(history.capacity_mw, history.price)
            tables.add(
                "experience_curves",
                **_describe(region, history, line),
                method="ols_logs",
                intercept=line.intercept,
                r_squared=line.r_squared,
                durbin_watson=line.durbin_watson,
            )
        with tables.attempt(f"{region}, first differences"):
            steps = fit_differences(
                history.capacity_mw, history.price, comparable=history.comparable
            )
            tables.add(
                "experience_curves", **_describe(region, history, steps), method="differences"
            )
    return tables


def _describe(region: str, history: History, fit: ExperienceSlope) -> dict[str, Any]:
    return {
        "series": region,
        "first_year": history.years[0],
        "last_year": history.years[-1],
        "base_year": history.base_year,
        **slope_columns(fit),
    }
