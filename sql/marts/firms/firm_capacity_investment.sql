-- What each firm paid for a watt of integrated capacity, in equipment and in buildings
-- (Reichelstein and Sahoo, equations 17 and 18). Only firms with enough history have a row.
-- key: firm
with spending as (
    select
        firm,
        year,
        capex_usd,
        if(efficiency_adjustment, efficiency_factor, 1) as efficiency_factor,
        exp(log_ratio) as cheapening,
        -- The share of spending that goes to equipment: beta.
        equipment_cost_usd_per_w * cheapening
            / (equipment_cost_usd_per_w * cheapening + facility_cost_usd_per_w) as equipment_share
    from staging.capacity_windows
    join staging.yearly_capex using (firm)
    join staging.efficiency using (year)
    join staging.equipment_path using (year)
    cross join staging.assumptions
    where year + capex_lag_years between capacity_windows.first_year + 1 and last_year
),

spent as (
    select
        firm,
        sum(capex_usd order by year) as capex_usd,
        sum(equipment_share * spending.capex_usd / cheapening order by year) as on_equipment,
        sum((1 - equipment_share) * spending.capex_usd / efficiency_factor order by year) as on_facilities
    from spending
    group by firm
),

added as (
    select firm, sum(added_me_mw order by bundle) as added_me_mw
    from mart.firm_capacity_additions
    group by firm
)

select
    firm,
    first_year,
    last_year,
    added_me_mw,
    capex_usd,
    on_equipment / (added_me_mw * 1e6) as equipment_cost_usd_per_w,
    on_facilities / (added_me_mw * 1e6) as facility_cost_usd_per_w,
    flags
from staging.capacity_windows
join spent using (firm)
join added using (firm)
