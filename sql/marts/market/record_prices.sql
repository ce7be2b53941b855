-- Yearly statistics of individual price records. For each source, area and year the newest file
-- counts. A record more than five times off its year's geometric mean is left out.
-- key: series, region, source_id, year
-- materialized: table
with by_day as (
    select load_id, series, region, source_id, area, date_as_given,
        count(*) as records, sum(ln(price_usd_per_w)) as log_sum
    from raw.price_records
    group by all
),

counted as (
    select by_day.*, year(day)::integer as year
    from by_day
    join raw.record_dates using (load_id, date_as_given)
    join staging.loads using (load_id)
    qualify precedence = max(precedence) over (partition by series, region, source_id, area, year)
),

typical as (
    select
        * exclude (records, log_sum),
        exp(sum(log_sum) over same_year / sum(records) over same_year) as typical_price
    from counted
    window same_year as (partition by series, region, source_id, year)
),

yearly as (
    select
        typical.series,
        typical.region,
        typical.source_id,
        year,
        count(kept) as records,
        count(*) - count(kept) as outliers,
        round(avg(kept), 9) as mean_usd_per_w,
        round(stddev_samp(kept), 9) as sd_usd_per_w
    from (
        select typical.*, if(price_usd_per_w / typical_price between 0.2 and 5, price_usd_per_w, null) as kept
        from raw.price_records
        join typical using (load_id, area, date_as_given)
    ) as typical
    group by all
)

select
    yearly.* exclude (sd_usd_per_w),
    mean_usd_per_w * to_real as mean_real_usd_per_w,
    sd_usd_per_w * to_real as sd_real_usd_per_w,
    base_year
from yearly
left join mart.deflators on period = year::varchar
