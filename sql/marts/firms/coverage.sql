-- Whether each firm and period has an ESP, for modules or for polysilicon, and if not, what it lacks.
-- key: firm, period
-- materialized: table
with of_modules as (
    select
        firm,
        period,
        join_flags([
            if(shipments_module_mw is null, 'shipments_module', null),
            if(lacks_revenue_share, 'non_module_revenue_share', null),
            if(
                least(module_revenue_share, module_cost_share) <= 0
                    or greatest(module_revenue_share, module_cost_share) > 1,
                'module figures above zero and within the totals',
                null
            )
        ]) as lacks_figures,
        cogs > 0 and costed_shipments_mw > 0 and average_cost_per_w is null as is_cogs_used_up,
        join_flags([
            if(production.shipments_me_mw <= 0, 'positive shipments', null),
            if(production_mw <= 0, 'positive inferred production', null),
            if(core_cost_per_w <= 0, 'positive core cost', null)
        ]) as lacks_results
    from mart.firm_accounts
    join mart.firm_shipments using (firm, period)
    join mart.firm_production as production using (firm, period)
),

of_polysilicon as (
    select
        firm,
        period,
        join_flags([
            if(shipments_t is null, 'shipments_polysilicon', null),
            if(production_t is null, 'production_polysilicon', null),
            if(sells_other_products, 'accounts for polysilicon alone', null),
            if(equipment is null, 'polysilicon_equipment_cost', null),
            if(building is null, 'polysilicon_building_cost', null)
        ]) as lacks_figures,
        join_flags([
            if(shipments_t <= 0, 'positive shipments', null),
            if(production_t <= 0, 'positive production', null),
            if(core_cost_per_kg <= 0, 'positive core cost', null)
        ]) as lacks_results
    from staging.polysilicon_production
    join mart.firm_periods using (firm, period)
    left join staging.polysilicon_plant using (year)
),

judged as (
    select
        accounts.firm,
        accounts.period,
        grain,
        join_flags([
            if(revenue is null, 'revenue', null),
            if(cogs is null, 'cogs', null),
            if(rd is null, 'rd', null),
            if(sga is null, 'sga', null),
            if(depreciation is null, 'depreciation', null),
            if(closing_inventory is null and inventory_goods is null, 'inventory', null),
            if(
                opening_inventory is null or (closing_inventory is null and inventory_goods is not null),
                'opening inventory',
                null
            ),
            lacks_figures,
            if(
                accounts.currency is not null and usd_per_unit is null,
                'exchange_rate for ' || accounts.currency,
                null
            ),
            if(revenue <= 0, 'positive revenue', null),
            if(cogs <= 0 or is_cogs_used_up, 'positive cogs', null),
            if(sga < 0, 'positive sga', null),
            lacks_results
        ]) as lacks
    from mart.firm_accounts as accounts
    join mart.firm_inventory using (firm, period)
    join (from of_modules union all by name from of_polysilicon) using (firm, period)
    left join staging.period_rates as rates
        on rates.firm = accounts.firm
        and rates.period = accounts.period
        and rates.currency = accounts.currency
)

select firm, period, grain, lacks = '' as is_complete, lacks from judged
