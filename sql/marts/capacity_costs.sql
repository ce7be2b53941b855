-- The levelised cost of one watt of capacity for one year, with its tax factors
-- (Reichelstein and Sahoo, equations 3, 19 and 20), for each firm and year.
with levelised as (
    select
        firm,
        year,
        1 / (1 + cost_of_capital) as discount,
        equipment_cost_usd_per_w * pow(equipment_cost_factor, year - benchmark_year)
            / (utilisation * present_value(discount * equipment_cost_factor, equipment_life_years))
            as equipment_charge_usd_per_w,
        facility_cost_usd_per_w / (utilisation * present_value(discount, facility_life_years))
            as facility_charge_usd_per_w,
        tax_factor(tax_rate, cost_of_capital, equipment_tax_life_years) as equipment_tax_factor,
        tax_factor(tax_rate, cost_of_capital, facility_tax_life_years) as facility_tax_factor,
        -- The paper's equipment costs end nine years after its benchmark, in 2016.
        year > benchmark_year + 9 as is_extrapolated
    from mart.firm_accounts
    cross join staging.assumptions
    where grain = 'year'
)

select
    * exclude (discount, is_extrapolated),
    equipment_tax_factor * equipment_charge_usd_per_w
        + facility_tax_factor * facility_charge_usd_per_w as capacity_cost_usd_per_w,
    join_flags([
        'benchmark_capacity_cost',
        if(is_extrapolated, 'capacity_cost_extrapolated', null)
    ]) as flags
from levelised
