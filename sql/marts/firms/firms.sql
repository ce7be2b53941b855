-- Every firm. One with figures but no description is an undiversified crystalline-silicon maker.
-- A later description replaces only the fields that it fills in.
-- materialized: table
with described as (
    select
        firm,
        arg_max(
            columns(['name', 'cik', 'technology', 'diversified_from', 'fiscal_year_end']), precedence
        )
    from raw.firms
    join staging.loads using (load_id)
    group by firm
)

select
    firm,
    coalesce(name, firm) as name,
    cik,
    coalesce(technology, 'crystalline silicon') as technology,
    diversified_from,
    coalesce(technology, 'crystalline silicon') = 'crystalline silicon'
        and not list_has_any(excluded_firms, [firm, name]) as in_industry,
    if(is_year_end_unknown, null, coalesce(calendars.fiscal_year_end, described.fiscal_year_end, 12))
        as fiscal_year_end
from described
full join staging.firm_calendars as calendars using (firm)
cross join staging.assumptions
