-- Each market series by month, quarter and year. A published value outranks one made from finer
-- periods. Where a year's months or quarters differ in their money, they are first put in nominal
-- US dollars.
-- key: series, region, period
-- materialized: table
with compared as (
    select
        *,
        currency_of(unit) as currency,
        grain <> 'year' and series <> 'exchange_rate' and count(distinct (unit, price_year))
            over (partition by series, region, year(start_date), grain = 'year') > 1 as is_mixed
    from staging.observations
),

converted as (
    select
        compared.*,
        case
            when not is_mixed then null
            when price_year is null then value * usd_per_unit
            when compared.currency = 'USD' then value * of_price_year.to_real / own.to_real
        end as value_usd
    from compared
    left join mart.exchange_rates using (currency, period)
    left join mart.deflators as own on own.period = compared.period
    left join mart.deflators as of_price_year on of_price_year.period = price_year::varchar
),

comparable as (
    select * replace (
        coalesce(value_usd, value) as value,
        if(value_usd is null, unit, replace(unit, currency, 'USD')) as unit,
        if(value_usd is null, price_year, null) as price_year
    )
    from converted
)

from rolled_up('comparable')
