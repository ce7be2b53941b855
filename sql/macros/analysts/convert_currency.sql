-- Money in another currency, at the period's average rates. Null where a rate is not known.
create or replace macro convert_currency(amount, from_currency, to_currency, in_period) as
    amount * usd_rate_of(from_currency, in_period) / usd_rate_of(to_currency, in_period)
