"""What the latest run knows of each market in which an offer can be judged.

No query here binds a parameter, since that makes DuckDB import pandas.
"""

from dataclasses import dataclass
from typing import Literal

from warehouse.queries import Connection, fetch_row, fetch_rows, quote_text

Terms = Literal["export", "home"]
MOST_TIMES_OFF = 4
"""An offer that is further from the market's price must be in another unit."""
_FEWEST_SEPARATE_TESTS = 3
_COSTS = """
    select period, esp{terms}_usd_per_w as esp, esp{terms}_low_90_usd_per_w as esp_low_90,
        esp{terms}_high_90_usd_per_w as esp_high_90, cash_cost{terms}_usd_per_w as cash_cost
    from results.monthly_costs where is_headline
"""
# Of the makers' own modules, the market that leads the report comes first.
_SPOT = """
    select series, region, period, price_usd_per_w as price
    from results.market_prices
    cross join (
        select arg_max(settings ->> '$.esp.makers_region', run_id) as makers from meta.runs
    )
    where terms = '{terms}' and supplied_from = makers
    order by region is distinct from (select any_value(spot_region) from results.monthly_costs),
        region <> makers, period desc, region
"""
_MONTHS = """
    with tests as (
        select horizon_months, list({{
            'unchanged': ln(no_change / median),
            'outcome': ln(actual / no_change),
            'scale': log_scale
        }} order by origin_period) as hindcasts
        from results.monthly_hindcasts where {market} and actual is not null and log_scale > 0
        group by horizon_months
    ),
    records as (
        select horizon_months, separate_tests from results.track_records
        where {market} and forecast = 'monthly' and separate_tests >= {fewest}
    )
    select period, columns('^(median|low_90|high_90)$') * usd_per_unit,
        log_scale, degrees_of_freedom, coalesce(separate_tests, 0) as separate_tests,
        if(separate_tests is null, [], hindcasts) as hindcasts
    from results.monthly_forecasts
    join ({rates}) on currency = unit[:3]
    left join tests using (horizon_months)
    left join records using (horizon_months)
    where {market} order by period
"""
_RATES = """
    select currency, period as rate_period, usd_per_unit from mart.exchange_rates
    where not is_filled
    qualify row_number() over (
        partition by currency
        order by period_start(period) + to_months(period_months(period)) desc, period_months(period)
    ) = 1
"""


@dataclass(frozen=True)
class Costs:
    """What a watt should have cost in page one's month, in dollars."""

    period: str
    esp: float
    esp_low_90: float | None
    esp_high_90: float | None
    cash_cost: float


@dataclass(frozen=True)
class Spot:
    """A market's latest monthly price, in dollars a watt."""

    series: str
    region: str
    period: str
    price: float


@dataclass(frozen=True)
class Month:
    """A month's forecast in dollars a watt, with the past forecasts that looked as far."""

    period: str
    median: float
    low_90: float
    high_90: float
    log_scale: float
    degrees_of_freedom: float
    separate_tests: float
    hindcasts: list[dict[str, float]]
    """Each has, in logs, its first price over its median (`unchanged`), the actual price over its
    first (`outcome`), and its band's `scale`. Too few for a record count as none.
    """


@dataclass(frozen=True)
class Market:
    costs: Costs | None
    spot: Spot | None
    months: list[Month]


@dataclass(frozen=True)
class Rate:
    """A currency's latest published rate."""

    period: str
    usd_per_unit: float


def read_market(connection: Connection, terms: Terms) -> Market:
    costs = fetch_row(connection, _COSTS.format(terms="_export" if terms == "export" else ""))
    spot, months = fetch_row(connection, _SPOT.format(terms=terms)), []
    if spot:
        market = f"series = {quote_text(spot.series)} and region = {quote_text(spot.region)}"
        query = _MONTHS.format(market=market, fewest=_FEWEST_SEPARATE_TESTS, rates=_RATES)
        months = [Month(**vars(row)) for row in fetch_rows(connection, query)]
    return Market(
        Costs(**vars(costs)) if costs else None, Spot(**vars(spot)) if spot else None, months
    )


def latest_rates(connection: Connection) -> dict[str, Rate]:
    rows = fetch_rows(connection, f"{_RATES} order by currency")
    return {row.currency: Rate(row.rate_period, row.usd_per_unit) for row in rows}
