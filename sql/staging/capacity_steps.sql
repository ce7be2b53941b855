-- Each cumulative capacity beside the last one known before it, however long ago that was.
select
    region,
    period,
    value,
    lag(period) over earlier as earlier_period,
    lag(value) over earlier as earlier_value,
    date_diff('month', lag(start_date) over earlier, start_date) / 12 as years_apart
from staging.observations
where series = 'cumulative_capacity'
window earlier as (partition by region, grain order by start_date)
