-- A price or index that moves tenfold from one value to the next is probably in another unit.
-- severity: warning
with steps as (
    select
        *,
        lag(value) over earlier as earlier_value,
        lag(period) over earlier as earlier_period
    from staging.observations
    where series like '%price' or series in ('cpi', 'gdp_deflator', 'exchange_rate')
    window earlier as (partition by series, region, grain, unit order by start_date)
)

select format(
    '{} for {} goes from {:g} in {} to {:g} {} in {}. Check the unit.',
    series, region, earlier_value, earlier_period, value, unit, period
) as problem
from steps
where value / earlier_value not between 0.1 and 10
