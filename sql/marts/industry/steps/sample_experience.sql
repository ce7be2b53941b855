-- The firms' cumulative output at the end of each period. It starts from the settings' figure. Without
-- one, each firm is taken to have made its first year's share of all world capacity before its records
-- begin, so that a firm's entry is no leap in experience.
with made as (
    select
        firm,
        grain,
        period,
        output_mw,
        output_mw / (1000 * efficiency) as output_km2,
        efficiency,
        world_output_mw,
        row_number() over (partition by firm, grain order by period) * period_months(period) <= 12
            as is_in_first_year
    from mart.firm_output
    join staging.efficiency using (year)
),

entries as (
    select
        firm,
        grain,
        min(period) as entered,
        sum(output_mw order by period) filter (where world_output_mw is not null)
            / sum(world_output_mw order by period) as share
    from made
    where is_in_first_year
    group by firm, grain
),

so_far as (
    select
        grain,
        period,
        sum(sum(output_mw order by firm)) over up_to_now as made_mw,
        sum(sum(output_km2 order by firm)) over up_to_now as made_km2,
        first(any_value(efficiency)) over up_to_now as first_efficiency
    from made
    group by grain, period
    window up_to_now as (partition by grain order by period)
),

unrecorded as (
    select
        so_far.period,
        if(count(share * capacity_mw) = count(*), sum(share * capacity_mw order by firm), null) as seed_mw,
        if(count(share * capacity_km2) = count(*), sum(share * capacity_km2 order by firm), null) as seed_km2
    from so_far
    join entries using (grain)
    asof left join (
        select *, period_grain(period) as grain from staging.world_growth where capacity_mw is not null
    ) as world
        on world.grain = so_far.grain
        and world.period <= least(so_far.period, period_of(period_start(entered) - 1, so_far.grain))
    group by so_far.period
)

select
    period,
    made_mw + coalesce(initial_experience_mw, seed_mw) as sample_mw,
    made_km2 + coalesce(initial_experience_mw / (1000 * first_efficiency), seed_km2) as sample_km2
from so_far
join unrecorded using (period)
cross join staging.assumptions
