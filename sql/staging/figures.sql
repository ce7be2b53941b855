-- Market and firm figures in one list, each under one name.
select
    series || ', ' || region as subject,
    period,
    value,
    unit || coalesce(' of ' || price_year, '') as unit
from staging.observations
union all
select item || ', ' || firm, period, value, unit from staging.firm_figures
