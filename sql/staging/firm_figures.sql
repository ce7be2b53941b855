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
    line
from raw.firm_figures
join staging.loads using (load_id)
qualify precedence = max(precedence) over (partition by firm, period, item)
