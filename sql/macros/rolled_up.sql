-- The named relation's series by month, quarter and year. A published value outranks one made from
-- finer periods. Prices and rates are averaged, yearly totals summed, and stocks taken at the end.
-- A tax rate is a step, and makes no figure for a longer period.
create or replace macro rolled_up(observations) as table
with published as (
    select
        *,
        period_months(period) as months_covered,
        true as is_published,
        case
            when series like 'cumulative%' then 'end'
            when series in ('cell_production', 'module_production', 'module_shipments', 'gdp', 'public_rd')
                then 'sum'
            when series = 'export_tax' then 'step'
            else 'mean'
        end as rule
    from query_table(observations)
),

quarters_from_months as (
    select
        series, region, unit, price_year, rule,
        date_trunc('quarter', start_date)::date as start_date,
        'quarter' as grain,
        case rule
            when 'mean' then avg(value order by period)
            when 'sum' then if(count(*) = 3, sum(value order by period), null)
            when 'end' then max(value) filter (where month(published.start_date) % 3 = 0)
        end as value,
        if(rule = 'end', 3, count(*)) as months_covered,
        arg_max(source_id, period) as source_id,
        max(origin) as origin,
        false as is_published
    from published
    where grain = 'month'
    group by series, region, unit, price_year, rule, date_trunc('quarter', start_date)
),

quarters as (
    from (from published where grain = 'quarter' union all by name from quarters_from_months)
    where value is not null
    qualify row_number() over (
        partition by series, region, start_date
        order by is_published desc, months_covered desc, unit, price_year
    ) = 1
),

years_from_quarters as (
    select
        series, region, unit, price_year,
        date_trunc('year', start_date)::date as start_date,
        'year' as grain,
        case rule
            when 'mean' then
                sum(value * months_covered order by quarters.start_date) / sum(months_covered)
            when 'sum' then if(count(*) = 4, sum(value order by quarters.start_date), null)
            when 'end' then max(value) filter (where quarter(quarters.start_date) = 4)
        end as value,
        if(rule = 'end', 12, sum(months_covered)) as months_covered,
        arg_max(source_id, quarters.start_date) as source_id,
        max(origin) as origin,
        false as is_published
    from quarters
    group by series, region, unit, price_year, rule, date_trunc('year', start_date)
),

years as (
    from (from published where grain = 'year' union all by name from years_from_quarters)
    where value is not null
    qualify row_number() over (
        partition by series, region, start_date
        order by is_published desc, months_covered desc, unit, price_year
    ) = 1
)

select
    series,
    region,
    period_of(start_date, grain) as period,
    grain,
    start_date,
    value,
    unit,
    price_year,
    months_covered::integer as months_covered,
    is_published,
    source_id,
    origin
from (
    from published where grain = 'month'
    union all by name from quarters
    union all by name from years
)
