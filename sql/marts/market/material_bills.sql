-- What the silicon and the silver in a watt cost in each month, with the makers' currency,
-- up to two years past the latest module price. Each input is from the shortest period
-- that has one; if none has, the last is carried, and flagged.
-- materialized: table
with given as (
    select
        series,
        period,
        observations.start_date,
        region = price_region as is_local,
        case
            when series = 'exchange_rate' then if(observations.unit like 'USD/%', value, 1 / value)
            when series like '%price' then value_usd
            else value
        end as amount
    from staging.observations
    cross join staging.assumptions
    left join mart.prices using (series, region, period)
    where amount is not null and (
        (series = 'exchange_rate' and is_local)
        or (
            series in ('polysilicon_price', 'silver_price', 'silicon_use', 'silver_use')
            and (is_local or region = 'World')
        )
    )
),

by_month as (
    select series, month, arg_min({'amount': amount, 'period': period}, (period_months(period), not is_local)) as input
    from (
        select *, unnest(generate_series(
            start_date, start_date + to_months(period_months(period) - 1), interval 1 month
        ))::date as month
        from given
    )
    group by series, month
),

months as (
    select unnest(generate_series(
        (select min(month) from by_month where series = 'silicon_use'),
        max(start_date + to_months(period_months(period) + 23)),
        interval 1 month
    ))::date as month
    from staging.observations
    where series = 'module_price'
),

carried as (
    select
        months.month,
        map_from_entries(list((series, input))) as inputs,
        list(series order by series) filter (where by_month.month < months.month) as stale
    from months
    cross join (select distinct series from by_month) as wanted
    asof join (select series as known, month, input from by_month) as by_month
        on known = series and months.month >= by_month.month
    group by months.month
)

select
    period_of(month, 'month') as period,
    month as start_date,
    inputs['polysilicon_price'].amount as polysilicon_usd_per_kg,
    inputs['polysilicon_price'].period as polysilicon_period,
    inputs['silicon_use'].amount * polysilicon_usd_per_kg / 1000 as silicon_usd_per_w,
    inputs['silver_price'].amount as silver_usd_per_troy_oz,
    inputs['silver_price'].period as silver_period,
    inputs['silver_use'].amount * silver_usd_per_troy_oz / 31103.4768 as silver_usd_per_w,
    inputs['silver_use'].period as silver_use_period,
    coalesce(inputs['exchange_rate'].amount, 1) as usd_per_unit,
    join_flags(list_transform(coalesce(stale, []), lambda name: name || '_carried')) as flags
from carried
where silicon_usd_per_w + silver_usd_per_w is not null
