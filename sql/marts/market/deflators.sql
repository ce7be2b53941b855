-- What turns each period's US dollars into the base year's, by the chosen US price index.
-- key: period
-- materialized: table
with chosen_index as (
    select conversion_series.*, assumptions.base_year
    from staging.conversion_series
    join staging.assumptions on series = deflator
    where region = 'United States'
),

base as (
    select period::integer as base_year, value
    from chosen_index
    where period_grain(period) = 'year'
        and not is_filled
        and (base_year is null or period = base_year::varchar)
    order by period desc
    limit 1
)

select
    period,
    series as deflator,
    chosen_index.value as index_value,
    base.base_year,
    base.value / chosen_index.value as to_real,
    is_filled
from chosen_index
cross join base
