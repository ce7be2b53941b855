-- The composite market price: the mean of the firms' ASP and a price index (Reichelstein and Sahoo,
-- appendix B). The index is the module price of the settings' region, else the World's.
-- key: period
with indexes as (
    select period, region as index_region, value_usd as index_usd_per_w
    from mart.prices
    cross join staging.assumptions
    where series = 'module_price'
        and region in (price_region, 'World')
        and grain <> 'month'
        and value_usd is not null
    qualify row_number() over (partition by period order by region <> price_region) = 1
)

select
    period,
    period_grain(period) as grain,
    period_start(period) as start_date,
    coalesce(firms, 0) as firms,
    asp_usd_per_w,
    index_region,
    index_usd_per_w,
    list_avg([asp_usd_per_w, index_usd_per_w]) as market_asp_usd_per_w,
    market_asp_usd_per_w * coalesce(to_real, asp_real_usd_per_w / asp_usd_per_w)
        as market_asp_real_usd_per_w,
    coalesce(deflators.base_year, asp_vs_esp.base_year) as base_year
from mart.asp_vs_esp
full join indexes using (period)
left join mart.deflators using (period)
