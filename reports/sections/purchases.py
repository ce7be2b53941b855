"""Did the user's own orders cost more than the market?"""

from datetime import date

from reports.charts.purchase_marks import PurchaseMark
from reports.edition import Edition
from reports.rows import Record
from reports.sections.section import Section

_SUPPLIERS_SHOWN = 8
# Summed here from the orders, so that each takes its own month's rate in another currency.
_SUMS = f"""
    with sized as (
        select *, sum(volume_mw) over (partition by supplier) as supplier_mw from mart.purchases
    ),
    placed as (
        select *,
            least(dense_rank() over (order by supplier_mw desc, supplier), {_SUPPLIERS_SHOWN + 1})
                as place,
            if(above_market_usd is null, null, volume_mw) as market_mw,
            if(above_esp_usd is null, null, volume_mw) as esp_mw
        from sized
    )
    select
        case
            when place is null then 'All'
            when place > {_SUPPLIERS_SHOWN} then 'Others'
            else coalesce(min(supplier), 'Not named')
        end as name,
        count(*) as orders,
        min(period) as first_period,
        max(period) as last_period,
        sum(volume_mw) as ordered_mw,
        if(count(price_usd_per_w) = count(*), weighted_avg(price_usd_per_w, volume_mw), null)
            as paid,
        coalesce(sum(market_mw), 0) as compared_mw,
        sum(price_on_terms_usd_per_w * market_mw) / sum(market_mw) as on_terms,
        sum(spot_usd_per_w * market_mw) / sum(market_mw) as spot,
        sum(above_market_usd) as above_market,
        coalesce(sum(esp_mw), 0) as compared_with_esp_mw,
        sum(price_on_terms_usd_per_w * esp_mw) / sum(esp_on_terms_usd_per_w * esp_mw) - 1 as esp_gap
    from placed
    group by rollup (place)
    having count(*) > 0
    order by place nulls last
"""
_GAPS = """
    select meaning, count(*) as orders
    from (select unnest(string_split(flags, ', ')) as flag from mart.purchases)
    join mart.flag_meanings using (flag)
    where flag not like 'exchange_rate_%'
    group by meaning order by orders desc, meaning
"""
_MARKS = """
    select period, start_date, is_fob,
        weighted_avg(if(is_fob, price_on_terms_usd_per_w, price_usd_per_w), volume_mw) as price
    from (
        select *, compared_on is not distinct from 'export' and price_on_terms_usd_per_w is not null
            as is_fob
        from mart.purchases
    )
    where start_date >= ? and price_usd_per_w is not null
    group by all order by all
"""


def section(edition: Edition) -> Section | None:
    if not (sums := edition.rows(Record, _SUMS)):
        return None
    context = {"total": sums[-1], "suppliers": sums[:-1], "gaps": edition.rows(Record, _GAPS)}
    return Section("purchases", "Did you pay more than the market?", context)


def purchase_marks(edition: Edition, since: date) -> list[PurchaseMark]:
    """List the marks for page one. A report without this section has none."""
    is_shown = "purchases" in edition.settings.report.sections
    return edition.rows(PurchaseMark, _MARKS, since) if is_shown else []
