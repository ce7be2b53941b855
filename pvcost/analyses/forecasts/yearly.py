"""Price forecasts: the slope comes from the long history, the start from each benchmark."""

from itertools import product

import numpy as np

from pvcost.analyses.deployment import capacity_path, years_on_path
from pvcost.analyses.history import BENCHMARKS, latest_price, long_history
from pvcost.analyses.tables import Tables
from pvcost.models import PriceForecast, Series
from pvcost.models.contenders import FROM_LAST_PRICE, HEADLINE_MODEL
from warehouse.queries import Connection, Row
from warehouse.settings import Settings


def analyse(connection: Connection, settings: Settings) -> Tables:
    tables, history = Tables("forecasts"), long_history(connection, settings)
    paths = {name: capacity_path(connection, name) for name in settings.scenarios.deployment}
    for region in BENCHMARKS:
        with tables.attempt(region):
            origin = latest_price(connection, region)
            for (scenario, path), model in product(paths.items(), FROM_LAST_PRICE):
                years = years_on_path(path, after=origin.year)
                start = Series.of(
                    path[origin.year], origin.price_real_usd_per_w, time=[origin.year]
                )
                future = Series.unknown([path[year] for year in years], years)
                forecast = FROM_LAST_PRICE[model](history, future, start)
                key = {
                    "series": region,
                    "model": model,
                    "is_headline": model == HEADLINE_MODEL,
                    "scenario": scenario,
                    "base_year": origin.base_year,
                }
                rate = _learning_rate(forecast, start, future) if "wright" in model else None
                _add_forecast(tables, forecast, origin, future, key | {"learning_rate": rate})
                add_probabilities(tables, forecast, years, settings, key)
    return tables


def add_probabilities(
    tables: Tables,
    forecast: PriceForecast,
    years: list[int],
    settings: Settings,
    key: dict[str, object],
) -> None:
    for target in settings.forecast.target_prices:
        tables.add_columns(
            "target_probabilities",
            {"year": years, "probability": forecast.probability_below(target)},
            target_real_usd_per_w=target,
            **key,
        )


def _learning_rate(forecast: PriceForecast, start: Series, future: Series) -> float:
    doublings = np.log2(future.experience[-1] / start.experience[0])
    return float(1 - (forecast.median[-1] / start.price[0]) ** (1 / doublings))


def _add_forecast(
    tables: Tables, forecast: PriceForecast, origin: Row, future: Series, key: dict[str, object]
) -> None:
    (low_50, high_50), (low_90, high_90) = forecast.band(0.5), forecast.band(0.9)
    tables.add_columns(
        "forecasts",
        {
            "year": future.time,
            "horizon": np.subtract(future.time, origin.year),
            "cumulative_capacity_mw": future.experience,
            "median_real_usd_per_w": forecast.median,
            "low_50_real_usd_per_w": low_50,
            "high_50_real_usd_per_w": high_50,
            "low_90_real_usd_per_w": low_90,
            "high_90_real_usd_per_w": high_90,
        },
        origin=origin.year,
        origin_months=origin.months_covered,
        origin_price_real_usd_per_w=origin.price_real_usd_per_w,
        **key,
    )
