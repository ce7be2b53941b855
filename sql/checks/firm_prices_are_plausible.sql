-- A firm's ASP far from the market's price usually means shipments or revenue in the wrong unit.
-- severity: warning
select format(
    '{} {}: ASP is {:.3g} USD/W, against a World price of {:.3g} in {}. Check the units of revenue and shipments.',
    firm, costs.period, asp_usd_per_w, value_usd, world.period
) as problem
from mart.firm_costs as costs
asof join (
    from mart.prices where series = 'module_price' and region = 'World' and grain = 'year'
) as world on costs.start_date >= world.start_date
where asp_usd_per_w / value_usd not between 0.1 and 10
union all
select format(
    '{} {}: ASP is {:.3g} USD/kg, against a World price of {:.3g} in {}. Check the units of revenue and shipments.',
    firm, costs.period, asp_usd_per_kg, value_usd, world.period
)
from mart.polysilicon_costs as costs
asof join (
    from mart.prices where series = 'polysilicon_price' and region = 'World' and grain = 'year'
) as world on costs.start_date >= world.start_date
where asp_usd_per_kg / value_usd not between 0.1 and 10
