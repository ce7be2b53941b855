-- The winning value of each market figure, in its standard unit.
select
    series,
    region,
    period,
    period_grain(period) as grain,
    period_start(period) as start_date,
    value,
    unit,
    price_year,
    source_id,
    origin,
    load_id
from staging.source_values
where source_rank = 1
