"""Where are prices heading over the next two years?"""

from reports.sections.records import how_it_held, monthly_record
from reports.sections.section import Section, grouped
from warehouse.queries import Connection, Row, fetch_rows

_SHOWN_MONTHS = (3, 6, 9, 12, 18, 24)
_MONTHS_OF_HISTORY = 48
_MOST_OTHERS = 8
# The leading market's module price comes first, and then the most recent.
_FORECASTS = """
    select *, series || ' in ' || region as name,
        series = 'module_price' and leading_region is not null as is_leading
    from results.monthly_forecasts
    left join (select region as leading_region from staging.spot_market) on region = leading_region
    left join (
        select * exclude (run_id) from results.monthly_scores
    ) using (series, region, horizon_months)
    left join (
        select series, region, horizon_months, coverage_low_90, coverage_high_90
        from results.track_records where forecast = 'monthly'
    ) using (series, region, horizon_months)
    order by not is_leading, origin_period desc, series <> 'module_price', series, region,
        horizon_months
"""
_PRICES = """
    from (
        from mart.prices
        semi join staging.spot_market using (region)
        where series = 'module_price' and grain = 'month' and value_usd > 0
        order by period desc limit ?
    ) order by period
"""
_FORWARDS = """
    select published_forecasts.*, publisher
    from results.published_forecasts join mart.sources using (source_id)
    where measure like '%forward%' and published is not null
    order by made_in, period
"""


def module_forecast(connection: Connection) -> list[Row]:
    """That of the leading monthly module price; empty if there is none."""
    return [row for row in fetch_rows(connection, _FORECASTS) if row.is_leading]


def spot_prices(connection: Connection) -> list[Row]:
    return fetch_rows(connection, _PRICES, _MONTHS_OF_HISTORY)


def year_ahead(connection: Connection) -> Row | None:
    return next((row for row in module_forecast(connection) if row.horizon_months == 12), None)


def section(connection: Connection) -> Section | None:
    rows = fetch_rows(connection, _FORECASTS)
    shown = [row for row in rows if row.horizon_months in _SHOWN_MONTHS]
    if not shown:
        return None
    forwards = fetch_rows(connection, _FORWARDS)
    settled = [row for row in forwards if row.actual and row.median]
    errors = {
        name: sum(abs(getattr(row, name) / row.actual - 1) for row in settled) / len(settled)
        for name in ("published", "median", "no_change")
        if settled
    }
    lead, *others = grouped(shown, "name").values()
    (year,) = (row for row in lead if row.horizon_months == 12)
    context = {
        "lead": lead,
        "record": how_it_held(monthly_record(connection, year)),
        "others": others[:_MOST_OTHERS],
        "more": len(others[_MOST_OTHERS:]),
        "forwards": forwards,
        "settled": settled,
        "errors": errors,
    }
    return Section("next_months", "Where are prices heading over the next two years?", context)
