-- A repeated key would count a figure twice in every join below it.
-- severity: error
with keys as (
    select 'mart.observations' as relation, [series, region, period] as key from mart.observations
    union all select 'mart.firm_figures', [firm, period, item] from mart.firm_figures
    union all select 'mart.deflators', [period] from mart.deflators
    union all select 'mart.firm_production', [firm, period] from mart.firm_production
)

select format('{} has {} rows for {}.', relation, count(*), array_to_string(key, ' ')) as problem
from keys
group by relation, key
having count(*) > 1
