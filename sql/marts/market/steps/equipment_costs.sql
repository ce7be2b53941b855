-- What a watt of integrated equipment cost: a year's equipment_cost, else the sum of the four steps'.
-- materialized: table
select
    region,
    year(start_date)::integer as year,
    coalesce(
        any_value(value_usd) filter (where series = 'equipment_cost'),
        if(count(value_usd) = 4, sum(value_usd order by series), null)
    ) as cost
from mart.prices
where regexp_full_match(series, '((ingot|wafer|cell|module)_)?equipment_cost') and grain = 'year'
group by region, start_date
having cost is not null
