"""Yearly price forecasts: the slope comes from the long history, the start from each benchmark."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from pvcost.analyses.benchmarks import Quote
from pvcost.analyses.deployment import capacity_path, years_on_path
from pvcost.analyses.history import BENCHMARKS, latest_price
from pvcost.analyses.knowledge import COST_AWARE, TODAY, UNAIDED, Capacity, Knowledge
from pvcost.analyses.tables import Tables
from pvcost.models import PriceForecast, Series
from pvcost.models.contenders import FROM_LAST_PRICE
from warehouse.queries import Connection
from warehouse.settings import HEADLINE_SCENARIO, Settings

Columns = dict[str, object]


@dataclass(frozen=True)
class _Case:
    """One benchmark along one path of capacity."""

    region: str
    origin: int
    path: Capacity
    years: list[int]


@dataclass(frozen=True)
class _Outlook:
    """One model's forecast of a case."""

    model: str
    forecast: PriceForecast
    quote: Quote
    learning_rate: float | None


def analyse(connection: Connection, settings: Settings) -> Tables:
    tables, knowledge = Tables("forecasts"), Knowledge.read(connection, settings, BENCHMARKS)
    paths = {name: capacity_path(connection, name) for name in settings.scenarios.deployment}
    for region in BENCHMARKS:
        with tables.attempt(region):
            origin = latest_price(connection, region)
            for scenario, path in paths.items():
                case = _Case(region, origin.year, path, years_on_path(path, after=origin.year))
                outlooks = [*_rivals(knowledge, case), _headline(knowledge, case, COST_AWARE)]
                if scenario == HEADLINE_SCENARIO:
                    _add_terms(tables, knowledge, case)
                    with tables.attempt(f"{region}, with uncertain deployment"):
                        outlooks.append(_headline(knowledge, case, UNAIDED))
                for outlook in outlooks:
                    key = {
                        "series": region,
                        "model": outlook.model,
                        "is_headline": outlook.model == COST_AWARE,
                        "scenario": scenario,
                        "base_year": origin.base_year,
                    }
                    _add_forecast(tables, knowledge, case, outlook, key)
                    add_probabilities(tables, outlook.forecast, case.years, settings, key)
    return tables


def _rivals(knowledge: Knowledge, case: _Case) -> Iterator[_Outlook]:
    """The simpler models, which start from the year's mean."""
    benchmark, experience = knowledge.benchmarks[case.region], case.path[case.origin]
    quote = benchmark.years[case.origin]
    future = Series.unknown([case.path[year] for year in case.years], case.years)
    doublings = np.log2(future.experience[-1] / experience)
    for model in FROM_LAST_PRICE:
        net = benchmark.rival_forecast(model, knowledge.world, case.origin, experience, future)
        rate = 1 - (net.median[-1] / quote.net_price) ** (1 / doublings)
        forecast = benchmark.tax.put_back(net, case.years)
        yield _Outlook(model, forecast, quote, float(rate) if "wright" in model else None)


def _headline(knowledge: Knowledge, case: _Case, model: str) -> _Outlook:
    quote = knowledge.benchmarks[case.region].latest(case.origin, TODAY)
    method = knowledge.forecast if model == COST_AWARE else knowledge.unaided
    forecast = method(case.region, TODAY, quote, case.years, case.path)
    return _Outlook(model, forecast, quote, 1 - 2 ** knowledge.fit(TODAY).learning.slope)


def _add_terms(tables: Tables, knowledge: Knowledge, case: _Case) -> None:
    fit, quote = knowledge.fit(TODAY), knowledge.benchmarks[case.region].latest(case.origin, TODAY)
    start = knowledge.start(case.region, TODAY, quote, case.path)
    tables.add(
        "forecast_terms",
        series=case.region,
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


def _add_forecast(
    tables: Tables, knowledge: Knowledge, case: _Case, outlook: _Outlook, key: Columns
) -> None:
    forecast = outlook.forecast
    (low_50, high_50), (low_90, high_90) = forecast.band(0.5), forecast.band(0.9)
    tables.add_columns(
        "forecasts",
        {
            "year": case.years,
            "horizon": np.subtract(case.years, case.origin),
            "cumulative_capacity_mw": [case.path[year] for year in case.years],
            "median_real_usd_per_w": forecast.median,
            "low_50_real_usd_per_w": low_50,
            "high_50_real_usd_per_w": high_50,
            "low_90_real_usd_per_w": low_90,
            "high_90_real_usd_per_w": high_90,
            "export_tax": knowledge.benchmarks[case.region].tax.in_years(case.years),
        },
        origin=case.origin,
        origin_period=outlook.quote.period,
        origin_months=outlook.quote.months,
        origin_price_real_usd_per_w=outlook.quote.price,
        learning_rate=outlook.learning_rate,
        **key,
    )
