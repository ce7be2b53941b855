-- A price with no exchange rate or price index is left out of every model.
-- severity: warning
select format(
    '{} for {} has no real dollar value in {} period(s) from {} to {}: load the exchange rate or price index for them.',
    series, region, count(*), min(period), max(period)
) as problem
from mart.prices
where value_real_usd is null and origin = 'user' and months_covered = period_months(period)
    and start_date >= (select min(period_start(period)) from mart.deflators)
group by series, region
