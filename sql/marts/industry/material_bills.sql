-- What the silicon and the silver in a watt cost in each month, up to two years past the latest
-- module price, with the currency of the makers in the headline accounts. A yearly or quarterly
-- input is interpolated; one that has ended is carried, and flagged.
-- key: period
-- materialized: table
with makers as (
    select any_value(currency) as currency
    from staging.makers_currencies
    semi join (from mart.asp_vs_esp where is_headline) using (period)
),

named as (
    select *, if(input = currency, 'exchange_rate', input) as name
    from staging.monthly_inputs
    cross join makers
    where input in ('polysilicon_price', 'silver_price', 'silicon_use', 'silver_use', currency)
),

months as (
    select
        start_date,
        currency,
        map_from_entries(list((name, amount))) as amount_of,
        map_from_entries(list((name, period))) as period_given,
        join_flags(list(name || '_' || fallback order by name)) as flags
    from named
    group by start_date, currency
)

select
    period_of(start_date, 'month') as period,
    start_date,
    amount_of['polysilicon_price'] as polysilicon_usd_per_kg,
    period_given['polysilicon_price'] as polysilicon_period,
    amount_of['silicon_use'] * polysilicon_usd_per_kg / 1000 as silicon_usd_per_w,
    amount_of['silver_price'] as silver_usd_per_troy_oz,
    period_given['silver_price'] as silver_period,
    amount_of['silver_use'] * silver_usd_per_troy_oz / 31103.4768 as silver_usd_per_w,
    period_given['silver_use'] as silver_use_period,
    if(currency = 'USD', 1, amount_of['exchange_rate']) as usd_per_unit,
    flags,
    currency
from months
where silicon_usd_per_w + silver_usd_per_w is not null
