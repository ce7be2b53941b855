-- Each quarter as one running total less the one before, in a year that has a periodic report or a
-- total for nine months. Where the two come from reports of different years, both are taken as first
-- reported, since a restatement of the one would otherwise land in a single quarter.
with flows as (
    select *, period[:4] as year, period_months(period) as months
    from staging.stated_figures
    where not is_balance(item) and unit <> 'percent'
    qualify bool_or(reported_to is not null or months = 9) over (partition by firm, year)
),

-- The ways to reach the start of each quarter, best first.
routes (quarter, total, route, earlier) as (
    values
        (2, 'H1', 1, ['Q1']),
        (3, 'Q1-Q3', 1, ['H1']),
        (3, 'Q1-Q3', 2, ['Q1', 'Q2']),
        (4, '', 1, ['Q1-Q3'])
),

differences as (
    select
        whole.firm,
        whole.year || 'Q' || quarter as period,
        whole.item,
        if(
            bool_and(year(part.reported_to) is not distinct from year(whole.reported_to)),
            whole.value - sum(part.value order by part.period),
            whole.value_first_reported - sum(part.value_first_reported order by part.period)
        ) as difference,
        whole.period as total_period,
        list_prepend(whole.period, list(part.period order by part.period)) as filed_periods,
        greatest(whole.origin, max(part.origin)) as origin,
        route
    from flows as whole
    join routes on whole.period[5:] = total
    join flows as part
        on (part.firm, part.year, part.item, part.unit) = (whole.firm, whole.year, whole.item, whole.unit)
        and list_contains(earlier, part.period[5:])
    group by whole.firm, whole.year, whole.item, whole.period, whole.origin, whole.reported_to,
        whole.value, whole.value_first_reported, quarter, route, earlier
    having count(*) = len(earlier)
)

select
    differences.firm,
    differences.period,
    'quarter' as grain,
    differences.item,
    round(difference, 6) as value,
    unit,
    source_id,
    differences.origin,
    load_id,
    line,
    concat_ws(' less ', total_period, array_to_string(filed_periods[2:], ' and ')) as filed_as,
    file_name,
    page,
    filed_periods,
    difference >= 0
        or differences.item in ('writedown_outside_cogs', 'gross_profit', 'operating_income')
        as is_possible
from differences
join flows as whole
    on (whole.firm, whole.period, whole.item) = (differences.firm, total_period, differences.item)
qualify row_number() over (
    partition by differences.firm, differences.period, differences.item order by route
) = 1
