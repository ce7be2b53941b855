-- A small fall in cumulative capacity can come from a change of source. Tiny markets are ignored.
-- severity: warning
select format(
    'cumulative_capacity for {} falls from {:g} MW in {} to {:g} MW in {}.',
    region, earlier_value, earlier_period, value, period
) as problem
from staging.capacity_steps
where value < earlier_value and (region = 'World' or earlier_value - value > greatest(0.05 * earlier_value, 10))
