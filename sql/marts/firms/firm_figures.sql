-- The current value of each firm figure, in whole currency units, MW or percent.
select firm, period, grain, item, value, unit, source_id, origin, load_id, period_end, filed_as
from staging.firm_figures
