-- US dollars for one unit of each currency, at the period's average rate.
-- key: currency, period
-- materialized: table
with given as (
    select
        region,
        unit,
        period_start(period) as start_date,
        if(unit like 'USD/%', unit[5:], unit[:3]) as currency,
        if(unit like 'USD/%', value, 1 / value) as usd_per_unit,
        -- A currency's own region is the first that it was on record for.
        rank() over (partition by currency order by origin, load_id) = 1 as is_first
    from staging.source_values
    where series = 'exchange_rate'
),

placed as (
    select *, bool_or(is_first) over (partition by currency, region) as is_own_region from given
),

nearest_pairs as (
    select
        other.region,
        other.unit,
        abs(date_diff('month', own.start_date, other.start_date)) / 12 as years_apart,
        abs(ln(other.usd_per_unit / own.usd_per_unit)) as gap
    from (from placed where not is_own_region) as other
    join (from placed where is_own_region) as own using (currency)
    qualify years_apart = min(years_apart) over (partition by other.region, other.unit)
),

-- Another region's rates count only if they are the same rates, as Germany's are the euro area's.
other_currencies as (
    select region, unit from nearest_pairs
    group by region, unit
    having median(gap) > 0.05 + 0.2 * min(years_apart)
),

quoted as (
    select
        period,
        case when unit like 'USD/%' then unit[5:] else unit[:3] end as currency,
        case when unit like 'USD/%' then value else 1 / value end as usd_per_unit,
        is_filled,
        source_id
    from staging.conversion_series
    anti join other_currencies using (region, unit)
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
