"""Each market's latest module price, beside what a module should have cost in that month."""

from pvcost.analyses.tables import Tables
from warehouse.queries import Connection, fetch_rows
from warehouse.settings import Settings

_MARKETS = """
    with latest as (
        from mart.prices
        where series in ('module_price', 'module_domestic_price') and grain = 'month'
            and value_usd > 0
        qualify period = max(period) over (partition by series, region)
    )
    select
        series,
        region,
        period,
        value_usd as price_usd_per_w,
        latest.terms,
        latest.supplied_from,
        what_differs,
        esp_export_usd_per_w,
        case
            when latest.supplied_from is distinct from $1 then null
            when latest.terms = 'export' then esp_export_usd_per_w
            when latest.terms = 'home' then esp_usd_per_w
        end as esp_on_terms_usd_per_w,
        value_usd / esp_on_terms_usd_per_w - 1 as gap,
        source_id
    from latest
    left join staging.quoted_products using (series, region, source_id)
    left join results.monthly_costs using (period)
    order by series, region
"""


def analyse(connection: Connection, settings: Settings) -> Tables:
    tables = Tables("market_prices")
    for row in fetch_rows(connection, _MARKETS, settings.esp.makers_region):
        tables.add("market_prices", **vars(row))
    return tables
