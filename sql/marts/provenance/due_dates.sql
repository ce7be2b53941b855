-- When the next figure of each input is due, the most important first. A series that is closed, or
-- a firm that has stopped reporting, has no row.
-- key: input
-- materialized: table
with inputs as (
    from staging.series_due
    union all by name
    from staging.accounts_due
)

select
    row_number() over (order by importance, due_on, input)::integer as priority,
    input,
    firm,
    importance < 10 as is_major,
    latest_period,
    latest_end_date,
    next_period,
    due_on,
    deadline,
    how_to_get
from (from inputs qualify row_number() over (partition by input order by importance) = 1)
cross join staging.assumptions
-- One that has gone on after all is open again.
where not coalesce(closed_sources[closed_as] >= latest_period[:length(closed_sources[closed_as])], false)
order by priority
