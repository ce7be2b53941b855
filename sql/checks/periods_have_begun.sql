-- A figure for the future is an outlook or a mistyped year, and is used as if it had happened.
-- severity: warning
select format(
    '{} for {} has a value for {}, which has not begun. Outlooks belong in the scenarios of pvcost.toml.',
    series, region, max(period)
) as problem
from staging.observations
where start_date > current_localtimestamp()
group by series, region
