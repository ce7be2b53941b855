-- The latest value of each figure that others have stated, in its standard unit.
select
    subject,
    measure,
    nullif(made_in, '') as made_in,
    period,
    value * unit_factor as value,
    standard_unit as unit,
    price_year,
    nullif(definition, '') as definition,
    source_id,
    load_id
from raw.outside_figures as given
join staging.loads using (load_id)
qualify precedence = max(precedence)
    over (partition by subject, measure, given.made_in, period, given.definition, source_id)
