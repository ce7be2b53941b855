-- Every period from a firm's first figure to its last, gaps included, with the months that it
-- spans. For the industry it counts in the calendar period that holds most of those months, or
-- the later of two that hold as many.
-- key: firm, period
-- materialized: table
with reported as (
    select firm, period from staging.items_by_period
    union
    select firm, period[:4] from staging.items_by_period
),

spans as (
    select
        firm,
        period_grain(period) as grain,
        period_months(period) as months,
        unnest(generate_series(
            min(period_start(period)), max(period_start(period)), to_months(months)
        ))::date as named_start
    from reported
    group by firm, grain, months
),

-- A year's own date outranks the firm's calendar, since a firm can change that.
dated_years as (
    select firm, period, month(month_end_near(max(period_end))) as own_year_end
    from staging.firm_figures
    where grain = 'year'
    group by firm, period
),

placed as (
    select
        firm,
        period,
        period_of(named_start - to_months(months), grain) as previous_period,
        grain,
        months,
        coalesce(own_year_end, fiscal_year_end) as year_end,
        (named_start - to_months(12 - year_end))::date as start_date,
        is_year_end_unknown
    from (select *, period_of(named_start, grain) as period from spans)
    join staging.firm_calendars using (firm)
    left join dated_years using (firm, period)
),

named as (
    select
        *,
        (start_date + to_months(months))::date - 1 as end_date,
        period_of(start_date + to_months(months // 2), grain) as calendar_period,
        year_end <> 12 or is_year_end_unknown as is_fiscal
    from placed
)

select
    firm,
    period,
    grain,
    calendar_period[:4]::integer as year,
    start_date,
    end_date,
    previous_period,
    calendar_period,
    is_fiscal,
    concat_ws(
        ' ',
        if(is_fiscal, 'FY', '') || period[:4],
        nullif(period[5:], ''),
        if(year_end <> 12, strftime(end_date, '(to %b %Y)'), null)
    ) as period_name,
    join_flags([
        if(year_end <> 12, 'fiscal_period', null),
        if(is_year_end_unknown, 'fiscal_year_end_unknown', null)
    ]) as flags
from named
