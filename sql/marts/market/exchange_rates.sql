-- US dollars for one unit of each currency, at the period's average rate.
-- key: currency, period
-- materialized: table
with quoted as (
    select
        period,
        case when unit like 'USD/%' then unit[5:] else unit[:3] end as currency,
        case when unit like 'USD/%' then value else 1 / value end as usd_per_unit,
        is_filled,
        source_id
    from staging.conversion_series
    where series = 'exchange_rate'
    qualify row_number() over (
        partition by currency, period order by is_filled, origin desc, region, unit
    ) = 1
),

periods as (
    select distinct unnest([period, period[:4], period_of(start_date, 'quarter'), period[:4] || 'Q4'])
        as period
    from (
        select period, start_date from staging.observations
        union select period, period_start(period) from staging.firm_figures
    )
)

select currency, period, usd_per_unit, is_filled, source_id from quoted
union all
select 'USD', period, 1, false, null from periods
