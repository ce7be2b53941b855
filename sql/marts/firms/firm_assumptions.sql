-- The assumptions in force for each firm: its own from the settings, else the general ones.
-- key: firm
-- materialized: table
with own as (
    select firm, coalesce(by_name[firm], by_name[name]) as own
    from mart.firms
    cross join (select firms::map(varchar, map(varchar, double)) as by_name from staging.assumptions)
)

select
    firm,
    coalesce(own['cost_of_capital'], cost_of_capital) as cost_of_capital,
    coalesce(own['tax_rate'], tax_rate) as tax_rate,
    coalesce(own['equipment_life_years'], equipment_life_years)::integer as equipment_life_years,
    coalesce(own['facility_life_years'], facility_life_years)::integer as facility_life_years,
    coalesce(own['equipment_tax_life_years'], equipment_tax_life_years)::integer
        as equipment_tax_life_years,
    coalesce(own['facility_tax_life_years'], facility_tax_life_years)::integer
        as facility_tax_life_years,
    coalesce(own['utilisation'], utilisation) as utilisation,
    equipment.equipment_cost_factor,
    own_capacity_cost,
    cell_price_ratio,
    wafer_price_ratio
from own
cross join staging.assumptions
cross join staging.equipment_assumptions as equipment
