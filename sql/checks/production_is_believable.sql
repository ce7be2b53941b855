-- Production that is far from shipments, or from what the firm reported, skews every unit cost.
-- severity: warning
with own_costs as (
    select costs.*, reported_production_mw, shipments_module_mw
    from mart.firm_costs as costs
    join mart.firm_accounts using (firm, period)
    semi join (from staging.firm_items where origin = 'user') using (firm, period)
)

select format(
    '{} {}: inventory implies production of {:,.0f} MW against {:,.0f} MW sold. A write-down would look like this: give inventory_allowance or production.',
    firm, period_name, production_mw, shipments_me_mw
) as problem
from own_costs
where flags like '%production_uncertain%'
union all
select format(
    '{} {}: production is given as {:,.0f} MW, which does not fit {:,.0f} MW of modules shipped and the change in inventory. Check its unit and scope.',
    firm, period_name, reported_production_mw, shipments_module_mw
)
from own_costs
where flags like '%production_differs_from_reported%'
    or reported_production_mw / shipments_module_mw not between 1 / 3 and 3
union all
-- A maker can hold back most of a quarter's polysilicon, so only a wider gap is odd.
select format(
    '{} {}: production is given as {:,.0f} t, against {:,.0f} t sold. Check the unit and scope of both.',
    firm, period_name, production_t, shipments_t
)
from mart.polysilicon_costs
where production_t / shipments_t not between 1 / 20 and 20
