-- Each downloaded source's last answer. It is stale if it should have had a newer period by now,
-- unless its publisher has closed it.
-- key: source
with latest as (
    select
        source,
        max(fetched_at) as fetched_at,
        arg_max(outcome, fetched_at) as outcome,
        arg_max_null(problem, fetched_at) as problem,
        max(fetched_at) filter (where outcome = 'changed') as changed_at,
        arg_max(latest_period, fetched_at) as latest_period,
        arg_max_null(stale_after_days, fetched_at) as stale_after_days
    from meta.fetches
    group by source
)

select
    latest.* exclude (stale_after_days),
    not has_ended and coalesce(
        period_start(latest_period) + to_months(period_months(latest_period))
            + to_days(stale_after_days) <= utc_today(),
        false
    ) as is_stale,
    has_ended as is_closed
from latest
cross join (
    -- One that has gone on after all is open again.
    select coalesce(closed_sources[parse_filename(source, true)] >= coalesce(latest_period, ''), false)
        as has_ended
    from staging.assumptions
)
