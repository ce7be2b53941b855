-- Real dollars need a full year of the price index in the base year.
-- severity: error
select format(
    'money.base_year is {}, but the United States {} has no full year then. Choose another year, or load it.',
    base_year, deflator
) as problem
from staging.assumptions
where not exists (from mart.deflators)
