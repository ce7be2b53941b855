-- Every money series in nominal and real US dollars. A value that is already in constant dollars
-- is only moved from its own price year to the base year, so nothing is deflated twice.
-- Constant money of another currency first goes back to nominal by its region's CPI.
-- A month's price comes out before its exchange rate, so the last rate serves three more months.
-- key: series, region, period
-- materialized: table
with money as (
    select *, currency_of(unit) as currency
    from mart.period_values
    where series <> 'exchange_rate' and currency <> ''
),

local_cpi as (
    select region, period, value from staging.conversion_series where series = 'cpi'
),

last_rates as (
    select currency, max(period) as period, arg_max(usd_per_unit, period) as usd_per_unit
    from mart.exchange_rates
    where period_grain(period) = 'month' and currency <> 'USD'
    group by currency
),

rates as (
    select currency, period, usd_per_unit, if(is_filled, 'exchange_rate_filled', null) as flag
    from mart.exchange_rates
    union all
    select
        currency,
        period_of(period_start(period) + to_months(unnest([1, 2, 3])), 'month'),
        usd_per_unit,
        'exchange_rate_carried'
    from last_rates
),

converted as (
    select
        money.*,
        coalesce(link.to_real, of_price_year.to_real) as from_price_year,
        case
            when price_year is null then money.value * rates.usd_per_unit
            when money.currency = 'USD' then money.value * from_price_year / own.to_real
            else money.value * cpi_then.value / cpi_of_price_year.value * rates.usd_per_unit
        end as value_usd,
        case
            when price_year is not null and money.currency = 'USD'
                then money.value * from_price_year
            else value_usd * own.to_real
        end as value_real_usd,
        join_flags([
            if(price_year is not null, 'nominal_from_constant_money', null),
            if(link.to_real is not null, 'linked_to_later_release', null),
            if(months_covered < period_months(money.period), 'partial_period', null),
            rates.flag,
            if(own.is_filled or of_price_year.is_filled, 'deflator_filled', null)
        ]) as flags
    from money
    left join rates using (currency, period)
    left join staging.release_links as link using (series, region, price_year)
    left join mart.deflators as own on own.period = money.period
    left join mart.deflators as of_price_year on of_price_year.period = price_year::varchar
    left join local_cpi as cpi_then
        on cpi_then.region = money.region and cpi_then.period = money.period
    left join local_cpi as cpi_of_price_year
        on cpi_of_price_year.region = money.region
        and cpi_of_price_year.period = price_year::varchar
)

select
    series,
    region,
    period,
    grain,
    start_date,
    replace(unit, currency, 'USD') as unit,
    value_usd,
    value_real_usd,
    (select any_value(base_year) from mart.deflators) as base_year,
    months_covered,
    source_id,
    origin,
    flags,
    terms,
    supplied_from,
    export_tax
from converted
left join staging.price_terms using (series, region, period)
