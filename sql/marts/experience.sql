-- Each region's yearly real module price beside cumulative world capacity: what the models read.
select
    prices.region,
    year(prices.start_date)::integer as year,
    prices.value_real_usd as price_real_usd_per_w,
    capacity.value as cumulative_capacity_mw,
    prices.months_covered,
    prices.base_year,
    prices.source_id,
    capacity.source_id as capacity_source_id
from mart.prices
left join mart.period_values as capacity
    on capacity.series = 'cumulative_capacity'
    and capacity.region = 'World'
    and capacity.period = prices.period
where prices.series = 'module_price' and prices.grain = 'year' and prices.value_real_usd is not null
