-- The levelised cost of a kilogram of polysilicon capacity for one year, with its tax factors, for
-- each maker and calendar year. Unlike a module line, the plant is taken to get no cheaper.
select
    firm,
    year,
    equipment.usd_per_kg as equipment_cost_usd_per_kg,
    building.usd_per_kg as facility_cost_usd_per_kg,
    yearly_charge(equipment_cost_usd_per_kg, cost_of_capital, equipment_life_years, utilisation)
        as equipment_charge_usd_per_kg,
    yearly_charge(facility_cost_usd_per_kg, cost_of_capital, facility_life_years, utilisation)
        as facility_charge_usd_per_kg,
    tax_factor(tax_rate, cost_of_capital, equipment_tax_life_years) as equipment_tax_factor,
    tax_factor(tax_rate, cost_of_capital, facility_tax_life_years) as facility_tax_factor,
    equipment_tax_factor * equipment_charge_usd_per_kg
        + facility_tax_factor * facility_charge_usd_per_kg as capacity_cost_usd_per_kg,
    if(is_from_other_year, 'plant_cost_from_other_year', '') as flags
from (select distinct firm, year from mart.firm_periods anti join staging.module_periods using (firm))
join mart.firm_assumptions using (firm)
join staging.polysilicon_plant using (year)
