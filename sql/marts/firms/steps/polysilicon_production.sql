-- A polysilicon maker's unit costs by the identities of mart.firm_production, in the reporting
-- currency. Production is always the reported one.
-- materialized: table
with made as (
    select
        *,
        cost_of_goods_made(
            cogs_with_writedowns(cogs, writedown_outside_cogs), opening_inventory, closing_inventory
        ) as cogm,
        if(shipments_polysilicon_t > 0, shipments_polysilicon_t * 1000, null) as shipments_kg,
        if(production_polysilicon_t > 0, production_polysilicon_t * 1000, null) as production_kg,
        join_flags([accounts.flags, stock.flags]) as earlier_flags,
        coalesce(module_revenue_share, 0) > 0 or coalesce(greatest(
            shipments_module_mw, shipments_cell_mw, shipments_wafer_mw, shipments_cell_wafer_mw
        ), 0) > 0 as sells_other_products
    from mart.firm_accounts as accounts
    join mart.firm_inventory as stock using (firm, period)
    semi join (from mart.firms where technology = 'polysilicon') using (firm)
)

select
    firm,
    period,
    currency,
    shipments_polysilicon_t as shipments_t,
    production_polysilicon_t as production_t,
    sells_other_products,
    cogm,
    revenue / shipments_kg as asp_per_kg,
    core_cost(cogm, depreciation, production_kg) as core_cost_per_kg,
    period_cost(rd, sga, production_kg) as period_cost_per_kg,
    depreciation / production_kg as depreciation_per_kg,
    earlier_flags as flags
from made
