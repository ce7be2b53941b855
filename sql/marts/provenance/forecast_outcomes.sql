-- The forecasts of every run beside the prices that have since come about, in today's real dollars.
-- Unlike hindcasts, these had to guess future capacity too.
-- key: run_id, series, model, scenario, year
with in_todays_dollars as (
    select
        run_id,
        series,
        model,
        is_headline,
        scenario,
        origin,
        year,
        horizon,
        median_real_usd_per_w * to_real as median_real_usd_per_w,
        low_90_real_usd_per_w * to_real as low_90_real_usd_per_w,
        high_90_real_usd_per_w * to_real as high_90_real_usd_per_w
    from results.forecasts_by_run as forecasts
    join mart.deflators on period = forecasts.base_year::varchar
)

select
    forecasts.*,
    coalesce(as_of, started_at)::date as forecast_date,
    price_real_usd_per_w as actual,
    median_real_usd_per_w / actual - 1 as error,
    actual between low_90_real_usd_per_w and high_90_real_usd_per_w as is_within_90,
    not exists (
        from mart.experience as step
        where step.region = forecasts.series
            and step.year between forecasts.origin + 1 and forecasts.year
            and not step.continues
    ) as is_same_source,
    base_year
from in_todays_dollars as forecasts
join meta.runs using (run_id)
join mart.experience as outcome
    on outcome.region = forecasts.series and outcome.year = forecasts.year
where months_covered = 12
