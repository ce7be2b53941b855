-- Cumulative capacity that halves, or grows a hundredfold in a year, is a mistake of units.
-- severity: error
select format(
    'cumulative_capacity for {} goes from {:g} MW in {} to {:g} MW in {}. Is one of them in another unit?',
    region, earlier_value, earlier_period, value, period
) as problem
from staging.capacity_steps
where (value < earlier_value / 2 and (region = 'World' or earlier_value >= 1000))
    or (earlier_value >= 1000 and value > earlier_value * pow(100, greatest(years_apart, 1)))
