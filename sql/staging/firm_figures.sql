-- The winning value of each firm figure, in whole currency units, MW or percent.
-- A period has the firm's own name for it: a year is named for the year in which it ends, and its
-- quarters and halves count from its start.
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
)

select
    firm,
    period,
    period_grain(period) as grain,
    item,
    value * unit_factor as value,
    standard_unit as unit,
    source_id,
    origin,
    load_id,
    line,
    period_end,
    filed_as,
    period_as_given,
    is_called_fiscal
from named
join staging.loads using (load_id)
cross join staging.assumptions
qualify row_number() over (
    partition by firm, period, item
    order by list_position(preferred_sources, source_id) nulls last, precedence desc, line desc
) = 1
