-- The levelised cost of one watt of capacity for one year, with its tax factors (Reichelstein and
-- Sahoo, equations 3, 19 and 20), for each module maker and calendar year: the benchmark, or by
-- the settings the firm's own.
-- key: firm, year
with chosen as (
    select
        firm,
        year,
        own.firm is not null and case policy.own_capacity_cost
            when 'within_history' then year between own.first_year and last_reported_year
            else policy.own_capacity_cost = 'always'
        end as is_own,
        if(is_own, own.equipment_cost_usd_per_w, benchmark.equipment_cost_usd_per_w) as equipment,
        if(is_own, own.facility_cost_usd_per_w, benchmark.facility_cost_usd_per_w) as facility,
        efficiency is not null and efficiency_adjustment as is_adjusted,
        if(is_adjusted, efficiency_factor, 1) as adjustment,
        own.flags as own_flags
    from (select distinct firm, year from staging.module_periods)
    cross join staging.assumptions as benchmark
    join mart.firm_assumptions as policy using (firm)
    join staging.efficiency using (year)
    left join mart.firm_capacity_investment as own using (firm)
    left join staging.capacity_windows using (firm)
),

levelised as (
    select
        *,
        equipment * charge / utilisation as equipment_charge_usd_per_w,
        yearly_charge(facility * adjustment, cost_of_capital, facility_life_years, utilisation)
            as facility_charge_usd_per_w,
        tax_factor(tax_rate, cost_of_capital, equipment_tax_life_years) as equipment_tax_factor,
        tax_factor(tax_rate, cost_of_capital, facility_tax_life_years) as facility_tax_factor
    from chosen
    join mart.firm_assumptions using (firm)
    join staging.equipment_charges using (cost_of_capital, equipment_life_years, year)
    join staging.equipment_path using (year)
)

select
    firm,
    year,
    equipment as equipment_cost_usd_per_w,
    facility as facility_cost_usd_per_w,
    adjustment as efficiency_factor,
    equipment_charge_usd_per_w,
    facility_charge_usd_per_w,
    equipment_tax_factor,
    facility_tax_factor,
    equipment_tax_factor * equipment_charge_usd_per_w
        + facility_tax_factor * facility_charge_usd_per_w as capacity_cost_usd_per_w,
    join_flags([
        if(is_own, own_flags, 'benchmark_capacity_cost'),
        if(not is_own and is_extrapolated, 'capacity_cost_extrapolated', null),
        if(not is_adjusted, 'no_efficiency_adjustment', null)
    ]) as flags,
    equipment * exp(log_ratio) as new_equipment_usd_per_w
from levelised
