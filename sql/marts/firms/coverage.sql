-- Whether each firm and period has an ESP, and if not, what it lacks.
with judged as (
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
            if(shipments_module_mw is null, 'shipments_module', null),
            if(lacks_revenue_share, 'non_module_revenue_share', null),
            if(
                least(module_revenue_share, module_cost_share) <= 0
                    or greatest(module_revenue_share, module_cost_share) > 1,
                'module figures above zero and within the totals',
                null
            ),
            if(
                accounts.currency is not null and usd_per_unit is null,
                'exchange_rate for ' || accounts.currency,
                null
            ),
            if(revenue <= 0, 'positive revenue', null),
            if(
                cogs <= 0 or (cogs > 0 and costed_shipments_mw > 0 and average_cost_per_w is null),
                'positive cogs',
                null
            ),
            if(sga < 0, 'positive sga', null),
            if(production.shipments_me_mw <= 0, 'positive shipments', null),
            if(production_mw <= 0, 'positive inferred production', null),
            if(core_cost_per_w <= 0, 'positive core cost', null)
        ]) as lacks
    from mart.firm_accounts as accounts
    join mart.firm_shipments using (firm, period)
    join mart.firm_production as production using (firm, period)
    left join staging.period_rates as rates
        on rates.firm = accounts.firm
        and rates.period = accounts.period
        and rates.currency = accounts.currency
)

select firm, period, grain, lacks = '' as is_complete, lacks from judged
