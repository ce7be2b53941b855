-- Average module efficiency for every year: its own, else the last known, else the first known.
-- The reference is that of the benchmark year.
-- materialized: table
with known as (
    select period::integer as year, value / 100 as efficiency
    from mart.period_values
    where series = 'module_efficiency' and region = 'World' and grain = 'year' and value > 0
),

filled as (
    select
        year::integer as year,
        known.efficiency is not null as is_known,
        coalesce(
            last_value(known.efficiency ignore nulls) over (order by year),
            arg_min(known.efficiency, year) over ()
        ) as efficiency
    from range(1700, 2201) as years (year)
    left join known using (year)
)

select
    filled.*,
    coalesce(reference.efficiency / filled.efficiency, 1) as efficiency_factor,
    reference.is_known as has_reference
from filled
cross join staging.assumptions
join filled as reference on reference.year = benchmark_year
