-- What the benchmark capacity cost rests on, as one row. A hindcast lowers evidence_until.
-- materialized: table
select
    if(
        estimate_equipment_cost_factor,
        estimated.equipment_cost_factor,
        assumptions.equipment_cost_factor
    ) as equipment_cost_factor,
    equipment_cost_path,
    benchmark_year,
    greatest(benchmark_year, 2016) as turning_year,
    equipment_cost_usd_per_w,
    equipment_region,
    9999 as evidence_until
from staging.assumptions
cross join staging.equipment_region
left join mart.equipment_cost_decline as estimated on estimated.region = equipment_region
