-- What the cost learning curve reads: each industry firm's real core cost beside experience.
-- The sample's own output is patchy, and world capacity is used, if fewer than three firms report
-- in more than a tenth of the periods.
with sample_periods as (
    select
        grain,
        period,
        sum(output_mw order by firm) as output_mw,
        sum(output_mw / (1000 * efficiency) order by firm) as output_km2,
        any_value(efficiency) as efficiency
    from mart.firm_output
    join staging.efficiency using (year)
    group by grain, period
),

sample as (
    select
        period,
        initial_experience_mw + sum(output_mw) over so_far as sample_mw,
        initial_experience_mw / (1000 * first(efficiency) over so_far) + sum(output_km2) over so_far
            as sample_km2
    from sample_periods
    cross join staging.assumptions
    window so_far as (partition by grain order by period)
),

bases as (
    select
        grain,
        case
            when experience <> 'auto' then experience
            when avg((asp_vs_esp.firms < 3)::integer) > 0.1 then 'world'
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
from mart.firm_costs
join bases using (grain)
join sample using (period)
join staging.efficiency using (year)
left join staging.world_growth using (period)
left join (select firm, period, value from staging.firm_items where item = 'plant_size') as plants
    using (firm, period)
left join regimes
    on start_date >= period_start(quarters[1])
    and start_date + to_months(period_months(period) - 3) <= period_start(quarters[2])
where in_industry and core_cost_real_usd_per_w is not null
