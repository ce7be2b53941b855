-- US dollars for one unit of each of a firm's currencies, over the months of each of its periods.
-- materialized: table
with currencies as (
    select distinct firm, unit as currency from staging.items_by_period where is_money
)

select
    firm,
    pieces.period,
    currencies.currency,
    if(currencies.currency = 'USD', 1, avg(rates.usd_per_unit order by piece)) as usd_per_unit,
    coalesce(bool_or(is_filled), false) as is_filled,
    list(distinct source_id) as source_ids
from staging.period_pieces as pieces
join currencies using (firm)
left join mart.exchange_rates as rates
    on rates.currency = currencies.currency and rates.period = piece
group by firm, pieces.period, currencies.currency
having currencies.currency = 'USD' or count(rates.usd_per_unit) = count(*)
