-- Average module efficiency for every year: on a straight line between the years on record, and level
-- before the first and after the last. The reference is that of the benchmark year.
-- materialized: table
with known as (
    select year, efficiency
    from staging.recorded_efficiency
    cross join staging.equipment_assumptions
    where year <= evidence_until
),

filled as (
    select
        years.year::integer as year,
        coalesce(before.year = after.year, false) as is_known,
        coalesce(
            before.efficiency + (after.efficiency - before.efficiency)
                * (years.year - before.year) / nullif(after.year - before.year, 0),
            before.efficiency,
            after.efficiency
        ) as efficiency
    from range(1699, 2202) as years (year)
    asof left join known as before on years.year >= before.year
    asof left join known as after on years.year <= after.year
)

select filled.*, coalesce(reference.efficiency / filled.efficiency, 1) as efficiency_factor
from filled
cross join staging.assumptions
join filled as reference on reference.year = benchmark_year
