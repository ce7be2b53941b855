-- Price indexes and exchange rates for every month, quarter and year that they span.
-- A period without a value of its own takes that of the quarter or year around it. An index,
-- but not an exchange rate, is also carried forward for up to two years.
-- materialized: table
with given as (
    select * from staging.observations where series in ('cpi', 'gdp_deflator', 'exchange_rate')
),

known as materialized (
    from rolled_up('given')
),

spans as (
    select
        series,
        region,
        unit,
        min(start_date) as first_month,
        max(start_date + to_months(period_months(period) - 1)) as last_month
    from known
    group by all
),

months as (
    select
        series,
        region,
        unit,
        unnest(generate_series(first_month, last_month + interval 2 year, interval 1 month))::date
            as month
    from spans
),

calendar as (
    select *, period_of(month, grain) as period
    from months
    cross join (select unnest(['month', 'quarter', 'year']) as grain)
),

finest_values as (
    select
        series,
        region,
        unit,
        month,
        arg_min(value, period_months(period))
            filter (where known.grain <> 'year' or months_covered = 12) as value
    from calendar
    left join known using (series, region, unit, period)
    group by all
),

filled_months as (
    select * replace (
        case
            when series = 'exchange_rate' then value
            else last_value(value ignore nulls) over (
                partition by series, region, unit order by month rows 24 preceding
            )
        end as value
    )
    from finest_values
),

filled_periods as (
    select series, region, unit, period, avg(value order by month) as value
    from calendar
    join filled_months using (series, region, unit, month)
    group by all
    having count(value) = period_months(period)
),

complete as (
    -- A finished year may lack a month: the US has no CPI for October 2025.
    select * from known
    where months_covered = period_months(period)
        or (months_covered = 11 and (series, region, period || '-12') in (
            select (series, region, period) from given
        ))
)

select
    series,
    region,
    unit,
    period,
    coalesce(complete.value, filled_periods.value) as value,
    complete.value is null as is_filled,
    complete.origin,
    complete.source_id
from filled_periods
left join complete using (series, region, unit, period)
order by series, region, unit, period
