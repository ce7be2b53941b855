-- An estimated eta needs a cost table.
-- severity: error
select format(
    'esp.estimate_equipment_cost_factor needs three years of equipment_cost for {}. Load them, or turn it off.',
    equipment_region
) as problem
from staging.assumptions
cross join staging.equipment_region
where estimate_equipment_cost_factor
    and equipment_region not in (select region from mart.equipment_cost_decline)
