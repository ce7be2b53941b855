-- For each firm, the years over which its own capacity cost can be measured: two year ends, three or
-- more years apart, with the same steps known at both and capex for every year between.
-- The window with the most steps wins, then the longest.
-- materialized: table
with year_ends as (
    select
        firm,
        year,
        any_value(value) filter (where item = 'capacity_ingot') as ingot,
        any_value(value) filter (where item = 'capacity_wafer') as wafer,
        any_value(value) filter (where item = 'capacity_cell') as cell,
        any_value(value) filter (where item = 'capacity_module') as module
    from staging.firm_items
    join staging.module_periods using (firm, period)
    where grain = 'year' and item in ('capacity_ingot', 'capacity_wafer', 'capacity_cell', 'capacity_module')
    group by firm, year
),

pairs as (
    select
        firm,
        first.year as first_year,
        last.year as last_year,
        last.ingot - first.ingot as added_ingot,
        last.wafer - first.wafer as added_wafer,
        last.cell - first.cell as added_cell,
        last.module - first.module as added_module,
        list_count([added_ingot, added_wafer, added_cell, added_module]) as steps_known
    from year_ends as first
    join year_ends as last using (firm)
    where last.year - first.year >= 3 and added_module > 0
),

paid_for as (
    select pairs.*
    from pairs
    cross join staging.assumptions
    join staging.yearly_capex as spending
        on spending.firm = pairs.firm
        and spending.year + capex_lag_years between first_year + 1 and last_year
    group by all
    having count(*) = last_year - first_year and sum(capex_usd order by capex_usd) > 0
),

reported as (
    select firm, max(year) as last_reported_year
    from staging.firm_figures
    join mart.firm_periods using (firm, period)
    where item = 'capacity_module'
    group by firm
)

select
    firm,
    first_year,
    last_year,
    last_reported_year,
    if(
        steps_known = 1,
        [added_module, added_module, added_module, added_module],
        [coalesce(added_ingot, added_wafer, 0), coalesce(added_wafer, 0), coalesce(added_cell, 0), added_module]
    ) as added_by_step,
    if(steps_known = 1, 'capacity_assumed_integrated', join_flags([
        if(added_ingot is null and added_wafer is not null, 'ingot_capacity_assumed', null),
        if(added_wafer is null or added_cell is null, 'capacity_step_unknown', null)
    ])) as flags
from paid_for
join reported using (firm)
qualify row_number() over (
    partition by firm order by steps_known desc, last_year - first_year desc, last_year desc
) = 1
