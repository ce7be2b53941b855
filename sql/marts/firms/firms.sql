-- Every firm. One with figures but no description is an undiversified crystalline-silicon maker, or
-- a polysilicon maker if all its volumes are in tonnes.
-- A later description replaces only the fields that it fills in.
-- key: firm
-- materialized: table
with described as (
    select
        firm,
        arg_max(
            columns([
                'name', 'cik', 'technology', 'diversified_from', 'fiscal_year_end', 'stock_code',
                'parent', 'product_label'
            ]),
            precedence
        )
    from raw.firms
    join staging.loads using (load_id)
    group by firm
),

implied as (
    select
        firm,
        bool_or(unit = 't') and not bool_or(unit = 'MW' and value > 0) as has_only_tonnes
    from staging.firm_figures
    group by firm
),

known as (
    select * replace (
        coalesce(technology, if(has_only_tonnes, 'polysilicon', 'crystalline silicon')) as technology
    )
    from described
    full join implied using (firm)
)

select
    firm,
    coalesce(name, firm) as name,
    cik,
    technology,
    diversified_from,
    technology = 'crystalline silicon' and not list_has_any(excluded_firms, [firm, name]) as in_industry,
    if(is_year_end_unknown, null, coalesce(calendars.fiscal_year_end, known.fiscal_year_end, 12))
        as fiscal_year_end,
    stock_code,
    parent,
    product_label
from known
left join staging.firm_calendars as calendars using (firm)
cross join staging.assumptions
