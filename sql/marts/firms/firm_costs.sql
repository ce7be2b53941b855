-- Selling price (ASP), unit costs and economically sustainable price (ESP) for each module maker and
-- period that can be computed (Reichelstein and Sahoo, equation 21). mart.coverage lists the others.
-- One member of a group counts in the industry in a period: its head, or else the one that sold most.
-- key: firm, period
-- materialized: table
with counted as (
    select firm, period, firm = first(firm) over (
        partition by head, calendar_period order by rank_in_group, shipments_me_mw desc, firm
    ) as stands_for_group
    from mart.firm_periods
    join mart.firm_production using (firm, period)
    join staging.firm_groups using (firm)
    semi join (from mart.coverage where is_complete) using (firm, period)
    semi join (from mart.firms where in_industry) using (firm)
)

select
    firm,
    period,
    periods.grain,
    year,
    start_date,
    coalesce(stands_for_group, false) as in_industry,
    shipments_me_mw,
    production_mw,
    asp_per_w * usd_per_unit as asp_usd_per_w,
    core_cost_per_w * usd_per_unit as core_cost_usd_per_w,
    period_cost_per_w * usd_per_unit as period_cost_usd_per_w,
    capacity_cost_usd_per_w,
    sustainable_price(core_cost_usd_per_w, period_cost_usd_per_w, capacity_cost_usd_per_w)
        as esp_usd_per_w,
    asp_usd_per_w * to_real as asp_real_usd_per_w,
    core_cost_usd_per_w * to_real as core_cost_real_usd_per_w,
    period_cost_usd_per_w * to_real as period_cost_real_usd_per_w,
    capacity_cost_usd_per_w * to_real as capacity_cost_real_usd_per_w,
    esp_usd_per_w * to_real as esp_real_usd_per_w,
    base_year,
    join_flags([
        production.flags,
        capacity.flags,
        if(rates.is_filled, 'exchange_rate_filled', null),
        case
            when technology = 'thin film' then 'thin_film'
            when not firms.in_industry then 'excluded_by_settings'
            when not stands_for_group then 'counted_in_group'
        end,
        if(deflators.is_filled, 'deflator_filled', null),
        if(to_real is null, 'no_deflator', null)
    ]) as flags,
    end_date,
    calendar_period,
    period_name,
    depreciation_per_w * usd_per_unit as depreciation_usd_per_w,
    subsidy_per_w * usd_per_unit as subsidy_usd_per_w,
    to_real
from mart.firm_periods as periods
join mart.coverage using (firm, period)
join mart.firm_production as production using (firm, period)
join mart.capacity_costs as capacity using (firm, year)
join mart.firms using (firm)
join staging.period_rates as rates using (firm, period, currency)
left join counted using (firm, period)
left join staging.period_deflators as deflators using (firm, period)
where is_complete
-- So that the industry's sums are the same to the last bit, however the figures came in.
order by firm, period
