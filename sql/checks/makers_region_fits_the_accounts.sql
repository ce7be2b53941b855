-- The makers' region says whose export tax and silicon price apply to their costs.
-- severity: warning
with regions as (
    select distinct region, if(unit like 'USD/%', unit[5:], unit[:3]) as currency
    from staging.observations
    where series = 'exchange_rate'
)

select format(
    'The makers of {} report in {}, but esp.makers_region is {}, so their costs take its export tax and are set beside its prices. If they produce elsewhere, set it.',
    period, currency, makers_region
) as problem
from staging.makers_currencies
semi join (from mart.asp_vs_esp where is_headline) using (period)
cross join staging.assumptions
where currency <> 'USD' and (makers_region, currency) not in (select (region, currency) from regions)
