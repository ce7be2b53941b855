-- Each firm's added capacity, split into the ten bundles and marked down to module equivalents
-- (Reichelstein and Sahoo, equation 31).
-- key: firm, bundle
-- materialized: table
with split as (
    select
        firm,
        bundle,
        -- What all of the bundle's steps added, less what a wider bundle has already counted.
        greatest(0, list_min(added_by_step[first_step:last_step]) - greatest(
            0, added_by_step[first_step - 1], added_by_step[last_step + 1]
        )) as added_mw,
        cost_share
    from staging.capacity_windows
    cross join mart.capacity_bundles
)

select *, added_mw * cost_share as added_me_mw from split
