-- Selling price (ASP), unit costs and economically sustainable price (ESP) for each firm and period
-- that can be computed (Reichelstein and Sahoo, equation 21). mart.coverage lists the others.
-- materialized: table
with nominal as (
    select
        accounts.firm,
        accounts.period,
        accounts.grain,
        accounts.year,
        start_date,
        in_industry,
        shipments_me_mw,
        production_mw,
        asp_per_w * usd_per_unit as asp_usd_per_w,
        core_cost_per_w * usd_per_unit as core_cost_usd_per_w,
        period_cost_per_w * usd_per_unit as period_cost_usd_per_w,
        capacity_cost_usd_per_w,
        core_cost_usd_per_w + period_cost_usd_per_w + capacity_cost_usd_per_w as esp_usd_per_w,
        join_flags([
            production.flags,
            capacity.flags,
            if(rates.is_filled, 'exchange_rate_filled', null),
            case
                when technology = 'thin film' then 'thin_film'
                when not in_industry then 'excluded_by_settings'
            end
        ]) as flags
    from mart.firm_accounts as accounts
    join mart.coverage using (firm, period)
    join mart.firm_production as production using (firm, period)
    join mart.capacity_costs as capacity using (firm, year)
    join mart.firms using (firm)
    join mart.exchange_rates as rates
        on rates.currency = accounts.currency and rates.period = accounts.period
    where is_complete
)

select
    nominal.* exclude (flags),
    asp_usd_per_w * to_real as asp_real_usd_per_w,
    core_cost_usd_per_w * to_real as core_cost_real_usd_per_w,
    period_cost_usd_per_w * to_real as period_cost_real_usd_per_w,
    capacity_cost_usd_per_w * to_real as capacity_cost_real_usd_per_w,
    esp_usd_per_w * to_real as esp_real_usd_per_w,
    base_year,
    join_flags([
        flags,
        if(is_filled, 'deflator_filled', null),
        if(to_real is null, 'no_deflator', null)
    ]) as flags
from nominal
left join mart.deflators using (period)
