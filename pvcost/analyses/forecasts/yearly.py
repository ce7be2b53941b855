"""Yearly price forecasts: the slope comes from the long history, the start from each benchmark."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from pvcost.analyses.benchmarks import Quote
from pvcost.analyses.deployment import capacity_path, path_to_ceiling, years_on_path
from pvcost.analyses.history import BENCHMARKS, latest_price
from pvcost.analyses.knowledge import COST_AWARE, TODAY, UNAIDED, Capacity, Knowledge
from pvcost.analyses.tables import Tables
from pvcost.models import PriceForecast, Series, widen_for_deployment
from pvcost.models.hindcasting.contenders import FROM_LAST_PRICE
from warehouse.queries import Connection, fetch_row
from warehouse.settings import HEADLINE_SCENARIO, Settings

Columns = dict[str, object]
_CEILING_FACTORS = (0.5, 1, 2)
# In the month of the latest spot price.
_TODAYS_BILL = """
    select period, (silicon_usd_per_w + silver_usd_per_w) * value_real_usd / value_usd as cost,
        base_year
    from mart.material_bills
    join mart.prices using (period)
    semi join staging.spot_market using (region)
    where series = 'module_price' and value_real_usd > 0
    order by period desc limit 1
"""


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
                outlooks = [*_rivals(knowledge, case), _headline(knowledge, case)]
                if scenario == HEADLINE_SCENARIO:
                    _add_terms(tables, knowledge, case)
                    with tables.attempt(f"{region}, with uncertain deployment"):
                        outlooks.append(_unaided(knowledge, case, outlooks[-1], settings))
                        _add_material_floor(tables, connection, case, outlooks[-1].forecast)
                        _add_other_ceilings(tables, knowledge, case, origin.base_year, settings)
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


def _headline(knowledge: Knowledge, case: _Case) -> _Outlook:
    quote = knowledge.benchmarks[case.region].latest(case.origin, TODAY)
    forecast = knowledge.forecast(case.region, TODAY, quote, case.years, case.path)
    return _Outlook(COST_AWARE, forecast, quote, 1 - 2 ** knowledge.fit(TODAY).learning.slope)


def _unaided(knowledge: Knowledge, case: _Case, given: _Outlook, settings: Settings) -> _Outlook:
    """The central forecast, with the error that its own rule for capacity has made so far."""
    central = settings.scenarios.deployment[HEADLINE_SCENARIO]
    if central.ceiling_tw:
        forecast = knowledge.unaided(case.region, TODAY, given.quote, case.years)
    else:
        recorded = knowledge.capacity_known_in(TODAY)
        forecast = widen_for_deployment(
            given.forecast,
            knowledge.fit(TODAY).learning.slope,
            list(recorded.values()),
            central.growth,
            np.maximum(np.subtract(case.years, max(recorded)), 0),
            [case.path[year] for year in case.years],
        )
    return replace(given, model=UNAIDED, forecast=forecast)


def _add_material_floor(
    tables: Tables, connection: Connection, case: _Case, forecast: PriceForecast
) -> None:
    if bill := fetch_row(connection, _TODAYS_BILL):
        chances = {"year": case.years, "probability": forecast.probability_below(bill.cost)}
        shared = {"period": bill.period, "base_year": bill.base_year, "series": case.region}
        tables.add_columns("material_floors", chances, **shared, bill_real_usd_per_w=bill.cost)


def _add_other_ceilings(
    tables: Tables, knowledge: Knowledge, case: _Case, base_year: int, settings: Settings
) -> None:
    if not settings.scenarios.deployment[HEADLINE_SCENARIO].ceiling_tw:
        return
    quote = knowledge.benchmarks[case.region].latest(case.origin, TODAY)
    recorded = knowledge.capacity_known_in(TODAY)
    for factor in _CEILING_FACTORS:
        if (ceiling := factor * knowledge.ceiling_mw) <= max(recorded.values()):
            continue
        path = recorded | path_to_ceiling(recorded, ceiling, settings.forecast.years_ahead)
        forecast = knowledge.forecast(case.region, TODAY, quote, case.years, path)
        tables.add_columns(
            "ceiling_effects",
            {
                "year": case.years,
                "cumulative_capacity_mw": [path[year] for year in case.years],
                "median_real_usd_per_w": forecast.median,
            },
            series=case.region,
            ceiling_mw=ceiling,
            is_assumed=factor == 1,
            base_year=base_year,
        )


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
