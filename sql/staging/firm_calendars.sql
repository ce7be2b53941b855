-- The month in which each firm's year ends: as declared, else as its latest dated year does, else
-- as near to December as its dated quarters or halves allow.
-- materialized: table
with declared as (
    select firm, arg_max(fiscal_year_end, precedence) as month
    from raw.firms
    join staging.loads using (load_id)
    group by firm
),

dated as (
    select
        firm,
        arg_max(month(month_end_near(period_end)), period_end)
            filter (where period_grain(period) = 'year') as of_years,
        arg_max(
            12 - (12 - month(month_end_near(period_end))) % period_months(period), period_end
        ) as of_parts,
        coalesce(bool_or(is_called_fiscal), false) as is_called_fiscal
    from raw.firm_figures
    semi join staging.loads using (load_id)
    group by firm
)

select
    firm,
    coalesce(declared.month, of_years, of_parts, 12)::integer as fiscal_year_end,
    is_called_fiscal and coalesce(declared.month, of_years) is null as is_year_end_unknown
from dated
left join declared using (firm)
