-- How fast equipment gets cheaper (eta), by regression of log cost on time (Reichelstein and Sahoo,
-- section 3.1.2). A year's cost is its equipment_cost, else the sum of the four steps'.
-- materialized: table
with costs as (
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
),

from_first_year as (
    select
        region,
        year,
        year - min(year) over (partition by region) as elapsed,
        ln(cost / arg_min(cost, year) over (partition by region)) as log_ratio
    from costs
    where cost is not null
)

select
    region,
    min(year) as first_year,
    max(year) as last_year,
    count(*)::integer as n,
    exp(regr_slope(log_ratio, elapsed)) as equipment_cost_factor,
    equipment_cost_factor * sqrt(
        greatest(regr_syy(log_ratio, elapsed) / regr_sxx(log_ratio, elapsed)
            - pow(regr_slope(log_ratio, elapsed), 2), 0) / (n - 2)
    ) as equipment_cost_factor_se,
    exp(sum(log_ratio * elapsed) / sum(elapsed * elapsed)) as factor_through_origin
from from_first_year
group by region
having count(*) >= 3
