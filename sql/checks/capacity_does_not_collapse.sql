-- Cumulative capacity that halves, or grows a hundredfold in a year, is a mistake of units.
-- The guards compare a load with the record; this also sees within a file, and after a withdrawal.
-- severity: error
with forced as (
    select region, period
    from staging.observations
    join meta.loads using (load_id)
    where series = 'cumulative_capacity' and json_exists(options, 'force')
)

select format(
    'cumulative_capacity for {} goes from {:g} MW in {} to {:g} MW in {}. Is one of them in another unit?',
    region, earlier_value, earlier_period, value, period
) as problem
from staging.capacity_steps as steps
anti join forced on forced.region = steps.region and forced.period in (steps.period, earlier_period)
where (value < earlier_value / 2 and (region = 'World' or earlier_value >= 1000))
    or (earlier_value >= 1000 and value > earlier_value * pow(100, greatest(years_apart, 1)))
