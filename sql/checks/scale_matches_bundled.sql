-- A figure a hundred times off its cited value is a mistake of units. One that was loaded before an
-- upgrade brought that value only warns, as a large revision, so that the warehouse still opens.
-- severity: error
select format(
    '{} is {:g} {}, but the bundled figure is {:g} {}. Check the unit.',
    figure, value, unit, other_value, unit
) as problem
from staging.overrides
where other_origin = 'bundled' and other_load_id < load_id and times_apart >= 90
