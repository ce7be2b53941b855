-- The log of each year's equipment cost over the benchmark year's. It follows eta to 2016, where the
-- paper's figures end; then runs straight through each later cost on record, and on at the last
-- stretch's rate.
-- materialized: table
with knots as (
    select year, (year - benchmark_year) * ln(equipment_cost_factor) as level
    from (select *, unnest([1699, turning_year]) as year from staging.equipment_assumptions)
    union all
    select year, log_ratio from staging.equipment_evidence
),

stretches as (
    select
        year as from_year,
        level,
        (lead(level) over by_year - level) / (lead(year) over by_year - year) as to_next,
        (level - lag(level) over by_year) / (year - lag(year) over by_year) as from_last
    from knots
    window by_year as (order by year)
)

select
    years.year::integer as year,
    level + (years.year - from_year) * coalesce(to_next, from_last) as log_ratio,
    -- The paper's costs end nine years after its benchmark.
    years.year not between benchmark_year
        and coalesce((select max(year) from staging.equipment_evidence), benchmark_year + 9) as is_extrapolated
from range(1700, 2401) as years (year)
asof join stretches on years.year >= from_year
cross join staging.equipment_assumptions
