-- Each region's yearly real module price beside cumulative world capacity: what the models read.
-- A change of source breaks the series, unless the two agree within a tenth at the join.
-- key: region, year
-- materialized: table
with years as (
    select
        prices.region,
        prices.period,
        year(prices.start_date)::integer as year,
        prices.value_real_usd as price_real_usd_per_w,
        capacity.value as cumulative_capacity_mw,
        prices.months_covered,
        prices.base_year,
        prices.source_id,
        prices.period not in (
            select period from staging.observations as given
            where given.series = prices.series and given.region = prices.region
        ) as is_mean,
        capacity.source_id as capacity_source_id,
        prices.export_tax
    from mart.prices
    left join mart.period_values as capacity
        on capacity.series = 'cumulative_capacity'
        and capacity.region = 'World'
        and capacity.period = prices.period
    where prices.series = 'module_price'
        and prices.grain = 'year'
        and prices.value_real_usd is not null
),

agreeing as (
    select years.region, years.year, list(other.source_id) as sources
    from years
    join mart.source_values as other using (region, period)
    join mart.deflators on deflators.period = coalesce(other.price_year::varchar, other.period)
    where series = 'module_price'
        and unit = 'USD/W'
        and abs(value * to_real / price_real_usd_per_w - 1) < 0.1
    group by all
),

leaping as (
    select distinct years.region, years.year, true as leaps
    from years
    join staging.source_changes as leap
        on leap.series = 'module_price'
        and leap.region = years.region
        and leap.start_date between make_date(year - 1, 2, 1) and make_date(year, 12, 1)
),

backed as (
    select years.*, coalesce(sources, []) || [source_id] as sources, leaps
    from years
    left join agreeing using (region, year)
    left join leaping using (region, year)
)

select
    * exclude (period, sources, is_mean, leaps, export_tax),
    case
        when is_mean and lag(is_mean) over by_year then leaps is null
        else list_has_any(sources, lag(sources, 1, sources) over by_year)
    end as continues,
    -- Our World in Data publishes three sources as one series, and does not mark where they meet.
    region = 'World' and source_id like 'owid%' and year in (2004, 2010) as is_join,
    export_tax
from backed
window by_year as (partition by region order by year)
