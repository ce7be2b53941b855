-- Every year and quarter from a firm's first figure to its last, gaps included.
with reported as (
    select firm, grain, start_date from staging.firm_figures
    union
    select firm, 'year', date_trunc('year', start_date)::date from staging.firm_figures
    union
    select firm, period_grain(period), period_start(period) from staging.firm_items
),

spans as (
    select
        firm,
        grain,
        to_months(case grain when 'year' then 12 else 3 end) as step,
        min(start_date) as first_start,
        max(start_date) as last_start
    from reported
    group by all
),

starts as (
    select *, unnest(generate_series(first_start, last_start, step))::date as start_date
    from spans
)

select
    firm,
    period_of(start_date, grain) as period,
    grain,
    year(start_date)::integer as year,
    start_date,
    period_of(start_date - step, grain) as previous_period
from starts
