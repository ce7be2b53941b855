"""Where are prices heading over the next two years?"""

from reports.sections.section import Section, grouped
from warehouse.history.runs import run_settings
from warehouse.queries import Connection, Row, fetch_rows

_SHOWN_MONTHS = (3, 6, 9, 12, 18, 24)
_MONTHS_OF_HISTORY = 48
# The module price of the makers' own market comes first.
_FORECASTS = """
    select *, series || ' in ' || region as name
    from results.monthly_forecasts
    left join (
        select * exclude (run_id) from results.monthly_scores
    ) using (series, region, horizon_months)
    order by series <> 'module_price', region <> ?, series, region, horizon_months
"""
_PRICES = """
    from (
        from mart.prices
        where series = 'module_price' and region = ? and grain = 'month' and value_usd > 0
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
    rows = _forecasts(connection)
    return [row for row in rows if row.name == rows[0].name and row.series == "module_price"]


def spot_prices(connection: Connection) -> list[Row]:
    forecast = module_forecast(connection)
    region = forecast[0].region if forecast else run_settings(connection).esp.price_region
    return fetch_rows(connection, _PRICES, region, _MONTHS_OF_HISTORY)


def year_ahead(connection: Connection) -> Row | None:
    return next((row for row in module_forecast(connection) if row.horizon_months == 12), None)


def section(connection: Connection) -> Section | None:
    shown = [row for row in _forecasts(connection) if row.horizon_months in _SHOWN_MONTHS]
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
    context = {"lead": lead, "others": others, "forwards": forwards, "settled": settled}
    title = "Where are prices heading over the next two years?"
    return Section("next_months", title, context | {"errors": errors})


def _forecasts(connection: Connection) -> list[Row]:
    return fetch_rows(connection, _FORECASTS, run_settings(connection).esp.price_region)
