-- The current value of each firm figure, in whole currency units, MW or percent. A quarter that
-- is worked out from running totals says so in filed_as, and has the file and page of the longer total.
-- key: firm, period, item
select firm, period, grain, item, value, unit, source_id, origin, load_id, period_end, filed_as,
    file_name, page
from staging.firm_figures
