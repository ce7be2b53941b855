"""Others' dated forecasts beside what happened, and what pvcost would have said at the time."""

from contextlib import suppress
from functools import partial

import numpy as np

from pvcost.analyses.history import BENCHMARKS, LONG_BENCHMARK
from pvcost.analyses.knowledge import Knowledge
from pvcost.analyses.tables import Tables
from pvcost.models import ModelError
from warehouse.queries import Connection, Row, fetch_row, fetch_rows, fetch_value
from warehouse.settings import Settings

_PUBLISHED = """
    select *, period[:4]::integer as year, made_in[:4]::integer - 1 as last_full_year
    from mart.outside_figures
    where made_in is not null and regexp_matches(measure, 'forecast|forward')
    order by measure, made_in, period, value
"""
_PRICE = """
    from mart.prices
    where series = 'module_price' and region = ? and period = ? and value_real_usd is not null
"""
# From the last whole month before it was made.
_BY_MONTH = """
    with made as (
        select region, origin_period, horizon_months, median, low_90, high_90
        from results.monthly_hindcasts where series = 'module_price'
        union all
        select region, origin_period, horizon_months,
            median * to_real, low_90 * to_real, high_90 * to_real
        from results.monthly_forecasts where series = 'module_price'
    ),
    asked as (
        select distinct made_in, period, period_start(made_in) as made_on,
            month_number(period_start(period)) - month_number(made_on) + 1 as first_horizon
        from mart.outside_figures
        where made_in is not null and regexp_matches(measure, 'forecast|forward')
    )
    select region, made_in, period, origin_period,
        avg(columns(['median', 'low_90', 'high_90']) order by horizon_months)
    from asked
    join made on origin_period = period_of(made_on - 1, 'month')
    where horizon_months between first_horizon and first_horizon + period_months(period) - 1
    group by all
    order by all
"""
_LOWEST_COST = """
    select min(core_cost_real_usd_per_w + depreciation_usd_per_w * to_real)
    from staging.industry_firms where period = ?
"""
Columns = dict[str, object]


def analyse(connection: Connection, settings: Settings) -> Tables:
    tables = Tables("published_forecasts")
    knowledge = Knowledge.read(connection, settings, BENCHMARKS)
    by_month = fetch_rows(connection, _BY_MONTH)
    price = partial(_price, {(row.region, row.made_in, row.period): row for row in by_month})
    for row in fetch_rows(connection, _PUBLISHED):
        compare = {"capacity_additions_forecast": _additions, "module_cost_forecast": _cost}
        columns: Columns = {}
        with suppress(ModelError):  # Too early for pvcost to have said anything.
            compare.get(row.measure, price)(connection, knowledge, row, columns)
        kept = ("subject", "measure", "made_in", "period", "source_id", "definition", "base_year")
        tables.add(
            "published_forecasts",
            **{name: getattr(row, name) for name in kept},
            unit="MW" if row.unit == "MW" else "USD/W",
            published=row.value if row.unit == "MW" else row.value_real_usd,
            **columns,
        )
    return tables


def _price(
    by_month: dict[tuple[str, str, str], Row],
    connection: Connection,
    knowledge: Knowledge,
    row: Row,
    columns: Columns,
) -> None:
    """The World benchmark stands for other regions; and the Chinese for it, once it has ended."""
    region = row.subject if row.subject in BENCHMARKS else LONG_BENCHMARK
    if row.subject == LONG_BENCHMARK and row.year > max(knowledge.world.time, default=0):
        region = BENCHMARKS[-1]
    columns["benchmark"] = region
    if outcome := fetch_row(connection, _PRICE, region, row.period):
        columns |= {"actual": outcome.value_real_usd, "actual_months": outcome.months_covered}
    if len(row.period) > len(str(row.year)):
        monthly = by_month.get((region, row.made_in, row.period))
        if monthly and (last := fetch_row(connection, _PRICE, region, monthly.origin_period)):
            columns |= {"origin_period": monthly.origin_period, "median": monthly.median}
            columns |= {"low_90": monthly.low_90, "high_90": monthly.high_90}
            columns["no_change"] = last.value_real_usd
    elif (origin := row.last_full_year) in knowledge.benchmarks[region].years:
        quote = knowledge.benchmarks[region].latest(origin, known=origin)
        forecast = knowledge.unaided(region, origin, quote, [row.year])
        (low,), (high,) = forecast.band(0.9)
        columns |= {"origin_period": str(origin), "median": forecast.median[0]}
        columns |= {"low_90": low, "high_90": high, "no_change": quote.price}


def _cost(connection: Connection, knowledge: Knowledge, row: Row, columns: Columns) -> None:
    """The cheapest firm's cost for the year, carried forward by learning."""
    origin = row.last_full_year
    then, actual = (fetch_value(connection, _LOWEST_COST, str(year)) for year in (origin, row.year))
    columns |= {"benchmark": "lowest cost", "actual": actual, "actual_months": actual and 12}
    path = knowledge.expected_capacity(origin)
    if then and origin in path and row.year in path:
        learning = (path[row.year] / path[origin]) ** knowledge.fit(origin).learning.slope
        columns |= {"origin_period": str(origin), "median": then * learning}


def _additions(_connection: Connection, knowledge: Knowledge, row: Row, columns: Columns) -> None:
    if row.subject != LONG_BENCHMARK or row.period != str(row.year):
        return

    def added(path: dict[int, float]) -> float:
        return path.get(row.year, np.nan) - path.get(row.year - 1, np.nan)

    actual = added(dict(knowledge.capacity))
    columns |= {"benchmark": LONG_BENCHMARK, "actual": actual}
    columns |= {"actual_months": None if np.isnan(actual) else 12}
    expected = knowledge.expected_capacity(row.last_full_year)
    columns |= {"origin_period": str(row.last_full_year), "median": added(expected)}
