-- Readers refuse these values; this catches any that reach the warehouse another way.
-- severity: error
select format('{} for {} in {} is {}, which is impossible.', series, region, period, value) as problem
from staging.observations
where not isfinite(value)
    or (value <= 0 and (series like '%\_price' escape '\' or series in (
        'cumulative_capacity', 'cpi', 'gdp_deflator', 'exchange_rate'
    )))
union all
select format('{} for {} in {} is {}, which is impossible.', item, firm, period, value)
from staging.firm_figures
where not isfinite(value)
