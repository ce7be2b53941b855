-- Traders write EUR/USD for dollars per euro; here a unit is a fraction, so that is USD/EUR.
-- A rate that was loaded before an upgrade brought the bundled one must not stop that upgrade.
-- severity: error
with quotes as (
    select *, if(unit like 'USD/%', unit[5:], unit[:3]) as currency,
        if(unit like 'USD/%', value, 1 / value) as usd_per_unit
    from mart.source_values
    where series = 'exchange_rate'
)

select format(
    'exchange_rate for {} in {} is {:g} {}, which is the bundled rate upside down. The unit is a fraction: dollars per {} is USD/{}.',
    own.region, own.period, own.value, own.unit, currency, currency
) as problem
from (from quotes where origin = 'user') as own
join (from quotes where origin = 'bundled') as bundled using (currency, period)
where own.load_id > bundled.load_id
    and abs(ln(own.usd_per_unit * bundled.usd_per_unit)) < 0.02
    and abs(ln(own.usd_per_unit / bundled.usd_per_unit)) > 0.06
