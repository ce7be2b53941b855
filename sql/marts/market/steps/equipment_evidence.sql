-- The equipment costs on record after the paper's: of the makers' region, else of another.
select region, year, cost, ln(cost / equipment_cost_usd_per_w) as log_ratio
from staging.equipment_costs
cross join staging.equipment_assumptions
where year > turning_year and year <= evidence_until and equipment_cost_path = 'evidence'
qualify dense_rank() over (order by region <> equipment_region, region) = 1
