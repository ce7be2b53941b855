-- What the cost learning curve reads: each industry firm's real core cost beside experience.
-- The sample's own output is patchy, and world capacity is used, if fewer than three firms report
-- in more than a tenth of the periods.
-- key: firm, period
-- materialized: table
with bases as (
    select
        grain,
        case
            when experience <> 'auto' then experience
            when avg((asp_vs_esp.firms < 3)::integer order by asp_vs_esp.firms) > 0.1 then 'world'
            else 'sample'
        end as experience_basis
    from mart.asp_vs_esp
    cross join staging.assumptions
    group by grain, experience
),

regimes as (
    select
        unnest(stable_regimes) as quarters,
        generate_subscripts(stable_regimes, 1)::integer as regime
    from staging.assumptions
)

select
    firm,
    period,
    grain,
    year,
    start_date,
    core_cost_real_usd_per_w,
    experience_basis,
    if(experience_basis = 'sample', sample_mw, capacity_mw) as experience_mw,
    if(experience_basis = 'sample', sample_km2, capacity_km2) as experience_km2,
    if(is_known, efficiency, null) as efficiency,
    plants.value as plant_size_mw,
    regime,
    base_year
from staging.industry_firms
join bases using (grain)
join staging.sample_experience using (period)
join staging.efficiency using (year)
left join staging.world_growth using (period)
left join (
    select firm, period as own_period, value from staging.firm_items where item = 'plant_size'
) as plants using (firm, own_period)
left join regimes
    on start_date >= period_start(quarters[1])
    and start_date + to_months(period_months(period) - 3) <= period_start(quarters[2])
where core_cost_real_usd_per_w is not null
