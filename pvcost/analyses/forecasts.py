"""Price forecasts: the slope comes from the long history, the start from each benchmark."""

from pvcost.analyses.deployment import capacity_path, years_on_path
from pvcost.analyses.history import BENCHMARKS, LONG_BENCHMARK, read_history
from pvcost.analyses.tables import Tables
from pvcost.models import DifferenceFit, ModelError, fit_differences
from warehouse.queries import Connection, Row, fetch_row
from warehouse.settings import Settings

# Half a year of prices is a better start than a full year that is older.
_LATEST_PRICE = """
    from mart.experience where region = ? and months_covered >= 6 order by year desc limit 1
"""


def analyse(connection: Connection, settings: Settings) -> Tables:
    tables = Tables("forecasts")
    history = read_history(connection, LONG_BENCHMARK, settings.forecast.first_year)
    paths = {name: capacity_path(connection, name) for name in settings.scenarios.deployment}
    for region in BENCHMARKS:
        with tables.attempt(region):
            fit = fit_differences(history.capacity_mw, history.price, comparable=history.comparable)
            origin = fetch_row(connection, _LATEST_PRICE, region)
            if origin is None:
                raise ModelError("there is no year with six months of real prices to start from")
            for scenario, path in paths.items():
                _add_forecast(tables, fit, origin, scenario, path)
    return tables


def _add_forecast(
    tables: Tables, fit: DifferenceFit, origin: Row, scenario: str, path: dict[int, float]
) -> None:
    years = years_on_path(path, after=origin.year)
    forecast = fit.forecast(
        origin.price_real_usd_per_w, path[origin.year], [path[year] for year in years]
    )
    (low_50, high_50), (low_90, high_90) = forecast.band(0.5), forecast.band(0.9)
    for step, year in enumerate(years):
        tables.add(
            "forecasts",
            series=origin.region,
            model="wright_differences",
            is_headline=True,
            scenario=scenario,
            origin=origin.year,
            origin_months=origin.months_covered,
            origin_price_real_usd_per_w=origin.price_real_usd_per_w,
            year=year,
            horizon=step + 1,
            cumulative_capacity_mw=path[year],
            median_real_usd_per_w=forecast.median[step],
            low_50_real_usd_per_w=low_50[step],
            high_50_real_usd_per_w=high_50[step],
            low_90_real_usd_per_w=low_90[step],
            high_90_real_usd_per_w=high_90[step],
            base_year=origin.base_year,
        )
