-- The variables of Breitschopf's model by year, for the region in the settings. Money is real, in
-- the region's own currency. Experience is taken at the start of the year, so that a year's demand
-- is not part of what explains it.
-- key: region, year
-- materialized: table
with given as (
    pivot (select year, currency, base_year, series, value from staging.policy_series)
    on series in (
        'lcoe', 'system_price', 'feed_in_tariff', 'power_reference_price', 'cumulative_capacity',
        'polysilicon_price', 'plant_size', 'module_production', 'cell_production', 'public_rd',
        'green_vote_share', 'gdp'
    )
    using first(value)
),

world as (
    select series, period::integer as year, value
    from mart.period_values
    where region = 'World' and grain = 'year' and series in ('cumulative_capacity', 'plant_size')
),

derived as (
    select
        region,
        given.year,
        given.currency,
        given.base_year,
        case
            when given.lcoe is not null then 'loaded'
            when given.system_price is not null then 'system_price'
        end as cost_source,
        coalesce(
            given.lcoe,
            given.system_price / yield_kwh_per_kw
                * (1 / present_value(1 / (1 + discount_rate), life_years) + operating_cost_share)
        ) as cost,
        given.cumulative_capacity - year_before.cumulative_capacity as demand,
        given.feed_in_tariff as tariff,
        given.power_reference_price as reference_price,
        given.polysilicon_price as input_price,
        -- One series for all years, so that a change of series is no step.
        if(count(given.plant_size) over () > 0, given.plant_size, world_plants.value)
            as market_structure,
        if(
            count(given.module_production) over () >= count(given.cell_production) over (),
            given.module_production,
            given.cell_production
        ) as production,
        year_before.cumulative_capacity as domestic_experience,
        world_capacity.value as global_experience,
        if(count(given.public_rd) over three_years = 3, avg(given.public_rd) over three_years, null)
            as rd_mean,
        last_value(given.green_vote_share ignore nulls) over since_an_election as green_vote,
        given.gdp
    from given
    cross join staging.policy_assumptions
    left join given as year_before on year_before.year = given.year - 1
    left join world as world_plants
        on world_plants.series = 'plant_size' and world_plants.year = given.year
    left join world as world_capacity
        on world_capacity.series = 'cumulative_capacity' and world_capacity.year = given.year - 1
    window
        three_years as (order by given.year range 2 preceding),
        since_an_election as (order by given.year range 5 preceding)
)

select
    *,
    tariff - cost as return_margin,
    tariff / cost as return_ratio,
    tariff - reference_price as pull_margin,
    tariff / reference_price as pull_ratio
from derived
where coalesce(cost, demand, tariff) is not null
