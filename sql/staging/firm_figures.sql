-- The winning value of each firm figure, in whole currency units, MW or percent.
-- materialized: table
select
    firm,
    period,
    period_grain(period) as grain,
    period_start(period) as start_date,
    item,
    value * unit_factor as value,
    standard_unit as unit,
    source_id,
    origin,
    load_id,
    line,
    period_end,
    filed_as
from raw.firm_figures
join staging.loads using (load_id)
cross join staging.assumptions
qualify row_number() over (
    partition by firm, period, item
    order by list_position(preferred_sources, source_id) nulls last, precedence desc
) = 1
