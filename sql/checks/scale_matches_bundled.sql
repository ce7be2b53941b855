-- A figure a hundred times off its cited value is a mistake of units.
-- severity: error
select format(
    '{} is {:g} {}, but the bundled figure is {:g} {}. Check the unit.',
    figure, value, unit, other_value, unit
) as problem
from staging.overrides
where other_origin = 'bundled' and times_apart >= 90
