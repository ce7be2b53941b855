-- Each firm figure by year, half or quarter: as stated, or else worked out from running totals.
-- materialized: table
select * exclude (is_possible, reported_to, value_first_reported)
from (
    select *, [period] as filed_periods from staging.stated_figures where grain <> 'nine_months'
    union all by name
    from staging.quarters_from_totals where is_possible
)
qualify row_number() over (
    partition by firm, period, item order by origin = 'bundled', len(filed_periods)
) = 1
