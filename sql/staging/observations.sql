-- The winning value of each market figure, in its standard unit.
-- materialized: table
select
    series,
    region,
    period,
    period_grain(period) as grain,
    period_start(period) as start_date,
    value * unit_factor as value,
    standard_unit as unit,
    price_year,
    source_id,
    origin,
    load_id
from raw.observations
join staging.loads using (load_id)
qualify precedence = max(precedence) over (partition by series, region, period)
