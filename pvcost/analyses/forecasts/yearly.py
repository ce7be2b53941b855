"""Yearly price forecasts: the slope comes from the long history, the start from each benchmark."""

from collections.abc import Iterator

import numpy as np

from pvcost.analyses.deployment import capacity_path, years_on_path
from pvcost.analyses.history import BENCHMARKS, latest_price
from pvcost.analyses.knowledge import COST_AWARE, TODAY, UNAIDED, Capacity, Knowledge
from pvcost.analyses.tables import Tables
from pvcost.models import PriceForecast, Series, Start
from pvcost.models.contenders import FROM_LAST_PRICE
from warehouse.queries import Connection, Row
from warehouse.settings import HEADLINE_SCENARIO, Settings

Columns = dict[str, object]


def analyse(connection: Connection, settings: Settings) -> Tables:
    tables, knowledge = Tables("forecasts"), Knowledge.read(connection, settings, BENCHMARKS)
    paths = {name: capacity_path(connection, name) for name in settings.scenarios.deployment}
    for region in BENCHMARKS:
        with tables.attempt(region):
            origin = latest_price(connection, region)
            for scenario, path in paths.items():
                years = years_on_path(path, after=origin.year)
                start = knowledge.start_of_year(
                    region, origin.year, origin.price_real_usd_per_w, path, known=TODAY
                )
                forecasts = [*_from_the_years_mean(knowledge, origin, years, path)]
                forecasts.append(
                    (
                        COST_AWARE,
                        knowledge.forecast(TODAY, start, years, path),
                        _of(knowledge, origin, start),
                    )
                )
                if scenario == HEADLINE_SCENARIO:
                    _add_terms(tables, knowledge, region, start)
                    with tables.attempt(f"{region}, with uncertain deployment"):
                        wider = knowledge.unaided(TODAY, start, years, path)
                        forecasts.append((UNAIDED, wider, _of(knowledge, origin, start)))
                for model, forecast, columns in forecasts:
                    key = {
                        "series": region,
                        "model": model,
                        "is_headline": model == COST_AWARE,
                        "scenario": scenario,
                        "base_year": origin.base_year,
                    }
                    _add_forecast(tables, forecast, origin, years, path, key | columns)
                    add_probabilities(tables, forecast, years, settings, key)
    return tables


def _from_the_years_mean(
    knowledge: Knowledge, origin: Row, years: list[int], path: Capacity
) -> Iterator[tuple[str, PriceForecast, Columns]]:
    start = Series.of(path[origin.year], origin.price_real_usd_per_w, time=[origin.year])
    future = Series.unknown([path[year] for year in years], years)
    for model, method in FROM_LAST_PRICE.items():
        forecast = method(knowledge.world, future, start)
        rate = _learning_rate(forecast, start, future) if "wright" in model else None
        yield model, forecast, _started_from(origin) | {"learning_rate": rate}


def _started_from(origin: Row) -> Columns:
    return {
        "origin_period": str(origin.year),
        "origin_months": origin.months_covered,
        "origin_price_real_usd_per_w": origin.price_real_usd_per_w,
    }


def _of(knowledge: Knowledge, origin: Row, start: Start) -> Columns:
    columns = _started_from(origin) | {
        "learning_rate": 1 - 2 ** knowledge.fit(TODAY).learning.slope
    }
    if start.time == origin.year:
        return columns
    year, month = divmod(round(12 * start.time + 5.5), 12)
    return columns | {
        "origin_period": f"{year}-{month + 1:02d}",
        "origin_months": 1,
        "origin_price_real_usd_per_w": start.price,
    }


def _add_terms(tables: Tables, knowledge: Knowledge, region: str, start: Start) -> None:
    fit = knowledge.fit(TODAY)
    tables.add(
        "forecast_terms",
        series=region,
        learning_rate=1 - 2**fit.learning.slope,
        silicon_elasticity=fit.elasticity,
        fade=fit.fade,
        silicon_premium=fit.premium_at(start.time),
        margin=start.margin,
        volatility_ratio=fit.volatility_of(start.history)[0],
    )


def add_probabilities(
    tables: Tables,
    forecast: PriceForecast,
    years: list[int],
    settings: Settings,
    key: Columns,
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
    tables: Tables,
    forecast: PriceForecast,
    origin: Row,
    years: list[int],
    path: Capacity,
    key: Columns,
) -> None:
    (low_50, high_50), (low_90, high_90) = forecast.band(0.5), forecast.band(0.9)
    tables.add_columns(
        "forecasts",
        {
            "year": years,
            "horizon": np.subtract(years, origin.year),
            "cumulative_capacity_mw": [path[year] for year in years],
            "median_real_usd_per_w": forecast.median,
            "low_50_real_usd_per_w": low_50,
            "high_50_real_usd_per_w": high_50,
            "low_90_real_usd_per_w": low_90,
            "high_90_real_usd_per_w": high_90,
        },
        origin=origin.year,
        **key,
    )
