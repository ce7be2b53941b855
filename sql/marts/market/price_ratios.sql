-- Cell and wafer price over module price (phi), for periods in which one market has both
-- for as many months.
-- Among markets, a user's prices come first, then the makers' region.
-- key: product, period
-- materialized: table
with prices as (
    select * from mart.prices
    where series in ('module_price', 'cell_price', 'wafer_price') and value_usd is not null
)

select
    replace(component.series, '_price', '') as product,
    period,
    region,
    component.value_usd / module.value_usd as price_ratio,
    component.source_id
from prices as component
join prices as module using (region, period, months_covered)
cross join staging.assumptions
where market_price_ratios
    and module.series = 'module_price'
    and component.series <> 'module_price'
    and component.grain <> 'month'
qualify row_number() over (
    partition by product, period
    order by component.origin desc, region <> makers_region, region <> price_region, region
) = 1
