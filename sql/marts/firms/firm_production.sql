-- Production and unit costs inferred from the average-cost inventory identities (Reichelstein and
-- Sahoo, equations 9 to 14 and 21), in the reporting currency.
-- materialized: table
with sold as (
    select
        firm,
        period,
        previous_period,
        currency,
        revenue,
        cogs,
        depreciation,
        rd,
        sga,
        shipments_me_mw,
        opening_conversion,
        opening_inventory,
        closing_inventory,
        if(cogs > 0 and shipments_me_mw > 0, cogs / (shipments_me_mw * 1e6), null)
            as average_cost_per_w,
        join_flags([accounts.flags, shipments.flags, stock.flags]) as flags
    from mart.firm_accounts as accounts
    join mart.firm_shipments as shipments using (firm, period)
    join mart.firm_inventory as stock using (firm, period)
),

made as (
    select
        sold.*,
        earlier.average_cost_per_w * sold.opening_conversion as earlier_cost_per_w,
        sold.opening_inventory / coalesce(earlier_cost_per_w, sold.average_cost_per_w) / 1e6
            as opening_inventory_mw,
        sold.closing_inventory / sold.average_cost_per_w / 1e6 as closing_inventory_mw,
        sold.shipments_me_mw + closing_inventory_mw - opening_inventory_mw as production_mw,
        if(production_mw > 0, production_mw * 1e6, null) as production_w,
        sold.cogs + sold.closing_inventory - sold.opening_inventory as cogm
    from sold
    left join sold as earlier
        on earlier.firm = sold.firm and earlier.period = sold.previous_period
)

select
    firm,
    period,
    currency,
    shipments_me_mw,
    average_cost_per_w,
    opening_inventory,
    closing_inventory,
    opening_inventory_mw,
    closing_inventory_mw,
    production_mw,
    cogm,
    if(shipments_me_mw > 0, revenue / (shipments_me_mw * 1e6), null) as asp_per_w,
    (cogm - depreciation) / production_w as core_cost_per_w,
    (rd + sga) / production_w as period_cost_per_w,
    join_flags([flags, if(earlier_cost_per_w is null, 'opening_inventory_at_current_cost', null)])
        as flags
from made
