-- US dollars for one unit of a currency in a period.
create or replace macro usd_rate_of(wanted_currency, wanted_period) as coalesce(
    if(upper(wanted_currency) = 'USD', 1, null),
    (
        select _rate
        from (
            select currency as _currency, period as _period, usd_per_unit as _rate
            from mart.exchange_rates
        )
        where _currency = upper(wanted_currency) and _period = wanted_period::varchar
    )
)
