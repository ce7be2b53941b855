-- Each source's latest value for each market figure, in its standard unit, and its rank.
-- materialized: table
with latest as (
    select * from raw.observations
    join staging.loads using (load_id)
    -- A figure for a period that had not begun when it was loaded is an outlook, for good. A tax is
    -- law before it starts.
    where period_start(period) <= loaded_at + interval 1 day or origin = 'bundled' or series = 'export_tax'
    qualify precedence = max(precedence) over (partition by series, region, period, source_id)
)

select
    series,
    region,
    period,
    source_id,
    value * unit_factor as value,
    standard_unit as unit,
    price_year,
    origin,
    load_id,
    row_number() over (
        partition by series, region, period
        order by list_position(preferred_sources, source_id) nulls last, precedence desc
    )::integer as source_rank
from latest
cross join staging.assumptions
