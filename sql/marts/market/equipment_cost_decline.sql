-- How fast equipment gets cheaper (eta), by regression of log cost on time (Reichelstein and Sahoo,
-- section 3.1.2). It keeps to the paper's years, up to 2016, in a region that has three of them.
-- key: region
-- materialized: table
with costs as (
    select * from staging.equipment_costs
    qualify year <= 2016 or count(*) filter (where year <= 2016) over (partition by region) < 3
),

from_first_year as (
    select
        region,
        year,
        year - min(year) over (partition by region) as elapsed,
        ln(cost / arg_min(cost, year) over (partition by region)) as log_ratio
    from costs
)

select
    region,
    min(year) as first_year,
    max(year) as last_year,
    count(*)::integer as n,
    exp(regr_slope(log_ratio, elapsed order by year)) as equipment_cost_factor,
    equipment_cost_factor * sqrt(
        greatest(regr_syy(log_ratio, elapsed order by year) / regr_sxx(log_ratio, elapsed order by year)
            - pow(regr_slope(log_ratio, elapsed order by year), 2), 0) / (n - 2)
    ) as equipment_cost_factor_se,
    exp(sum(log_ratio * elapsed order by year) / sum(elapsed * elapsed order by year)) as factor_through_origin
from from_first_year
group by region
having count(*) >= 3
