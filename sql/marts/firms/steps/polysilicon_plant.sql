-- What plant for a kilogram of polysilicon a year costs, for each year of any firm's accounts: the
-- cost on record for the nearest year, in that year's dollars. Of two as near, the earlier counts;
-- of two for one year, a user's.
-- materialized: table
with nearest as (
    select
        years.year,
        series,
        {'usd_per_kg': value_usd, 'period': period, 'region': region, 'source_id': source_id} as cost
    from (select distinct year from mart.firm_periods) as years
    cross join mart.prices
    where series in ('polysilicon_equipment_cost', 'polysilicon_building_cost')
        and grain = 'year'
        and value_usd is not null
    qualify row_number() over (
        partition by years.year, series
        order by abs(year(start_date) - years.year), start_date, origin = 'bundled', region
    ) = 1
)

select
    year,
    any_value(cost) filter (where series = 'polysilicon_equipment_cost') as equipment,
    any_value(cost) filter (where series = 'polysilicon_building_cost') as building,
    bool_or(cost.period <> year::varchar) as is_from_other_year
from nearest
group by year
