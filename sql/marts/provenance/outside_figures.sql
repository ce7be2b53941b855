-- What makers, laboratories and forecasters stated, with money also in US dollars. No result rests on
-- it. A forecast in another currency is converted at the rate of the time when it was made; constant
-- money at that of its price year, and on by the US price index.
-- key: subject, measure, made_in?, period, definition?, source_id
-- materialized: table
with priced as (
    select
        *,
        currency_of(unit) as currency,
        if(regexp_matches(measure, 'forecast|forward') and made_in is not null, made_in, period) as quoted_in,
        coalesce(price_year::varchar, quoted_in) as money_of
    from staging.outside_figures
),

converted as (
    select
        priced.*,
        value * if(priced.currency = 'USD', 1, usd_per_unit) as in_dollars,
        in_dollars * of_money.to_real as in_real_dollars,
        own.to_real
    from priced
    left join mart.exchange_rates as rates on rates.currency = priced.currency and rates.period = money_of
    left join mart.deflators as of_money on of_money.period = money_of
    left join mart.deflators as own on own.period = priced.period
)

select
    * exclude (currency, quoted_in, money_of, in_dollars, in_real_dollars, to_real),
    if(price_year is null, in_dollars, in_real_dollars / to_real) as value_usd,
    coalesce(value_usd * to_real, in_real_dollars) as value_real_usd,
    (select any_value(base_year) from mart.deflators) as base_year
from converted
