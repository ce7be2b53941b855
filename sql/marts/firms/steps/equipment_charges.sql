-- The yearly charge that pays for one benchmark-year dollar of equipment, bought in a given year. The
-- charge must fall as new equipment gets cheaper (Reichelstein and Sahoo, equation 19, for any path).
-- It reaches past the accounts, for projections.
with terms as (
    select distinct cost_of_capital, equipment_life_years from mart.firm_assumptions
    semi join staging.module_periods using (firm)
),

years as (
    select path.* from staging.equipment_path as path
    where year between (select min(year) from staging.module_periods) and 2300
)

select
    cost_of_capital,
    equipment_life_years,
    years.year,
    exp(years.log_ratio) / sum(
        exp(later.log_ratio - years.log_ratio) / pow(1 + cost_of_capital, age) order by age
    ) as charge
from (select *, unnest(generate_series(1, equipment_life_years)) as age from terms)
cross join years
join staging.equipment_path as later on later.year = years.year + age
group by cost_of_capital, equipment_life_years, years.year, years.log_ratio
