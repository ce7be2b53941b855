-- Releases of one series in constant dollars of different years. Their publisher's deflator may not
-- be ours, so an older release is moved to the newest one's dollars by the ratio that they share.
-- One that is more than a tenth off our deflator's ratio is another series, and is not linked.
-- materialized: table
with releases as (
    select series, region, period, price_year, arg_max(value * unit_factor, precedence) as value
    from raw.observations
    join staging.loads using (load_id)
    where price_year is not null and currency_of(standard_unit) = 'USD'
    group by all
),

newest as (
    select * from releases
    qualify price_year = max(price_year) over (partition by series, region)
)

select
    series,
    region,
    older.price_year,
    median(newest.value / older.value) * of_newest.to_real as to_real
from releases as older
join newest using (series, region, period)
join mart.deflators as of_newest on of_newest.period = newest.price_year::varchar
join mart.deflators as of_older on of_older.period = older.price_year::varchar
where older.price_year < newest.price_year and older.value > 0
group by series, region, older.price_year, of_newest.to_real, of_older.to_real
having count(*) >= 3
    and abs(median(newest.value / older.value) * of_newest.to_real / of_older.to_real - 1) < 0.1
