-- The winning value of each firm figure as it was stated, in whole currency units, MW or percent.
-- A period has the firm's own name for it: a year is named for the year in which it ends, and its
-- quarters and halves count from its start. Among a firm's reports the later wins, in whatever order
-- they were loaded; against other files, they all rank with the one that was loaded last.
-- materialized: table
with named as (
    select given.* replace (
        if(
            period_end is null or period_grain(period) = 'year',
            period,
            period_of(month_end_near(period_end) + to_months(12 - fiscal_year_end), period_grain(period))
        ) as period
    ), period as period_as_given
    from raw.firm_figures as given
    join staging.firm_calendars using (firm)
),

ranked as (
    select
        *,
        value * unit_factor as amount,
        if(reported_to is null, precedence, max(precedence) over reports) as rank,
        first(amount) over (reports order by reported_to, precedence desc) as first_reported
    from named
    join staging.loads using (load_id)
    window reports as (partition by firm, period, item, reported_to is null)
)

select
    firm,
    period,
    period_grain(period) as grain,
    item,
    amount as value,
    standard_unit as unit,
    source_id,
    origin,
    load_id,
    line,
    period_end,
    filed_as,
    period_as_given,
    is_called_fiscal,
    file_name,
    page,
    reported_to,
    if(reported_to is null, amount, first_reported) as value_first_reported
from ranked
cross join staging.assumptions
qualify row_number() over (
    partition by firm, period, item
    order by list_position(preferred_sources, source_id) nulls last, rank desc, reported_to desc,
        precedence desc, line desc
) = 1
