-- Each source's latest value for each market figure, in its standard unit, and its rank.
-- materialized: table
with latest as (
    select * from raw.observations
    join staging.loads using (load_id)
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
