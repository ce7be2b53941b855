-- The World's average module efficiency in each year on record, as a share.
-- materialized: table
select year(start_date)::integer as year, value / 100 as efficiency
from mart.period_values
where series = 'module_efficiency' and region = 'World' and grain = 'year' and value > 0
