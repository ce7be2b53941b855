-- Every firm. One with figures but no description is an undiversified crystalline-silicon maker.
-- materialized: table
with described as (
    select * from raw.firms
    join staging.loads using (load_id)
    qualify precedence = max(precedence) over (partition by firm)
)

select
    firm,
    coalesce(name, firm) as name,
    cik,
    coalesce(technology, 'crystalline silicon') as technology,
    diversified_from,
    technology is distinct from 'thin film' as in_industry
from described
full join (select distinct firm from staging.firm_figures) using (firm)
