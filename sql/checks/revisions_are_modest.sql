-- A large revision may be a correction, or a mistake.
-- severity: warning
select format(
    '{} is now {:g} {}; it was {:g}.', figure, value, unit, arg_max(other_value, other_load_id)
) as problem
from staging.overrides
where times_apart >= 3
group by figure, value, unit
