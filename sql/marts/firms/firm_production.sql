-- Production and unit costs by the average-cost inventory identities (Reichelstein and Sahoo,
-- equations 9 to 14 and 21), in the reporting currency. Where the allowance is known, stock is
-- counted in watts before its write-downs, which would otherwise pass for a change in volume. A firm
-- that sells only modules and reports its production is taken at its word.
-- key: firm, period
-- materialized: table
with sold as (
    select
        *,
        cogs_with_writedowns(cogs, writedown_outside_cogs) as full_cogs,
        if(uses_allowance, full_cogs - (closing_allowance - opening_allowance), full_cogs)
            as cogs_at_cost,
        if(uses_allowance, opening_inventory + opening_allowance, opening_inventory) as opening_at_cost,
        if(uses_allowance, closing_inventory + closing_allowance, closing_inventory) as closing_at_cost,
        if(cogs_at_cost > 0 and costed_shipments_mw > 0, cogs_at_cost / (costed_shipments_mw * 1e6), null)
            as average_cost_per_w,
        join_flags([accounts.flags, shipments.flags, stock.flags]) as earlier_flags
    from mart.firm_accounts as accounts
    join mart.firm_shipments as shipments using (firm, period)
    join mart.firm_inventory as stock using (firm, period)
),

made as (
    select
        sold.*,
        earlier_cost * opening_conversion as earlier_cost_per_w,
        opening_at_cost / coalesce(earlier_cost_per_w, average_cost_per_w) / 1e6 as opening_inventory_mw,
        closing_at_cost / average_cost_per_w / 1e6 as closing_inventory_mw,
        costed_shipments_mw + closing_inventory_mw - opening_inventory_mw as inferred_mw,
        sells_only_modules and reported_production_mw is not null as is_reported,
        -- Modules for the firm's own projects never pass through its cost of sales.
        if(is_reported, reported_production_mw - coalesce(shipments_own_projects_mw, 0), inferred_mw)
            as costed_production_mw,
        if(costed_production_mw > 0, costed_production_mw * 1e6, null) as production_w,
        cost_of_goods_made(full_cogs, opening_inventory, closing_inventory) as cogm,
        -- Shorter periods swing more.
        sqrt(12 / period_months(period)) as latitude,
        inferred_mw / costed_shipments_mw - 1 as stock_swing,
        cost_share_used * inferred_mw - shipments_me_mw + shipments_module_mw as inferred_modules_mw
    from sold
    left join (
        select firm, period as previous_period, average_cost_per_w as earlier_cost from sold
    ) using (firm, previous_period)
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
    cost_share_used * costed_production_mw as production_mw,
    cogm,
    if(shipments_me_mw > 0, coalesce(module_revenue_share, 1) * revenue / (shipments_me_mw * 1e6), null)
        as asp_per_w,
    core_cost(cogm, depreciation, production_w) as core_cost_per_w,
    coalesce(module_revenue_share, 1) / cost_share_used * period_cost(rd, sga, production_w)
        as period_cost_per_w,
    join_flags([
        earlier_flags,
        if(earlier_cost_per_w is null and not is_reported, 'opening_inventory_at_current_cost', null),
        case
            when is_reported then 'production_as_reported'
            when abs(inferred_modules_mw - reported_production_mw)
                > 0.15 * latitude * reported_production_mw then 'production_differs_from_reported'
            when reported_production_mw is not null or closing_allowance + opening_allowance > 0 then null
            when abs(stock_swing) > 0.25 * latitude
                or (stock_swing < -0.1 * latitude and average_cost_per_w > 1.1 * earlier_cost_per_w)
                then 'production_uncertain'
        end
    ]) as flags,
    costed_production_mw,
    cost_share_used * inferred_mw as inferred_production_mw,
    depreciation / production_w as depreciation_per_w,
    if(costed_shipments_mw > 0, subsidy_in_cogs / (costed_shipments_mw * 1e6), null) as subsidy_per_w,
    coalesce(earlier_cost_per_w, average_cost_per_w) as opening_cost_per_w,
    earlier_cost_per_w is not null as has_earlier_cost
from made
