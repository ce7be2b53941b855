"""The chart on page one."""

from dataclasses import dataclass

from reports.charts.outlook import outlook
from reports.charts.svg import Chart
from reports.sections.section import leading_grain, publishers
from reports.wording import above_or_below, benchmark_name, period_name
from warehouse.queries import Connection, Row, fetch_rows
from warehouse.settings import HEADLINE_SCENARIO

_INDUSTRY = """
    from mart.asp_vs_esp where grain = ? and base_year is not null and not is_early_reading
    order by period
"""
_PROJECTION = "from results.esp_projections where scenario = ? order by year"
_FORECAST = """
    from results.forecasts where is_headline and scenario = ?
    qualify series = arg_max(series, (origin, series)) over ()
    order by year
"""
_MARKET = "from mart.experience where region = ? and year between ? and ? order by year"
_YEARS_OF_HISTORY = 16


@dataclass(frozen=True)
class Overview:
    title: str
    chart: Chart
    publishers: list[str]
    projected_from: str | None


def overview(connection: Connection) -> Overview | None:
    industry = fetch_rows(connection, _INDUSTRY, leading_grain(connection))
    projection = fetch_rows(connection, _PROJECTION, HEADLINE_SCENARIO)
    forecast, market = fetch_rows(connection, _FORECAST, HEADLINE_SCENARIO), []
    if forecast:
        region, origin = forecast[0].series, forecast[0].origin
        market = fetch_rows(connection, _MARKET, region, origin - _YEARS_OF_HISTORY, origin)
    elif not industry:
        return None
    sources = ["company accounts"] if industry else []
    return Overview(
        _title(industry, projection, forecast),
        outlook(industry, projection, market, forecast),
        sources + publishers(connection, (row.source_id for row in market)),
        projection[0].from_period if projection else None,
    )


def _title(industry: list[Row], projection: list[Row], forecast: list[Row]) -> str:
    if not forecast:
        last = industry[-1]
        return f"In {period_name(last.period)} the price was {above_or_below(last.gap)} the ESP"
    last = forecast[-1]
    start = f"The median forecast for {last.year} puts the {benchmark_name(last.series)}"
    if projection and projection[-1].year == last.year:
        gap = last.median_real_usd_per_w / projection[-1].esp_real_usd_per_w - 1
        return f"{start} {above_or_below(gap)} the projected ESP"
    change = last.median_real_usd_per_w / last.origin_price_real_usd_per_w - 1
    return f"{start} {above_or_below(change)} that of {last.origin}"
