-- The current value of each market figure, in its standard unit and not deflated.
-- key: series, region, period
select series, region, period, grain, start_date, value, unit, price_year, source_id, origin, load_id
from staging.observations
