-- Selling price (ASP), unit costs and economically sustainable price (ESP) of a kilogram, for each
-- polysilicon maker and period that can be computed. mart.coverage lists the others.
-- key: firm, period
-- materialized: table
select
    firm,
    period,
    periods.grain,
    year,
    start_date,
    end_date,
    calendar_period,
    period_name,
    not list_has_any(excluded_firms, [firm, name]) as is_counted,
    shipments_t,
    production_t,
    asp_per_kg * usd_per_unit as asp_usd_per_kg,
    core_cost_per_kg * usd_per_unit as core_cost_usd_per_kg,
    period_cost_per_kg * usd_per_unit as period_cost_usd_per_kg,
    capacity_cost_usd_per_kg,
    sustainable_price(core_cost_usd_per_kg, period_cost_usd_per_kg, capacity_cost_usd_per_kg)
        as esp_usd_per_kg,
    depreciation_per_kg * usd_per_unit as depreciation_usd_per_kg,
    asp_usd_per_kg / esp_usd_per_kg - 1 as gap,
    asp_usd_per_kg * to_real as asp_real_usd_per_kg,
    core_cost_usd_per_kg * to_real as core_cost_real_usd_per_kg,
    period_cost_usd_per_kg * to_real as period_cost_real_usd_per_kg,
    capacity_cost_usd_per_kg * to_real as capacity_cost_real_usd_per_kg,
    esp_usd_per_kg * to_real as esp_real_usd_per_kg,
    depreciation_usd_per_kg * to_real as depreciation_real_usd_per_kg,
    deflators.base_year,
    join_flags([
        production.flags,
        capacity.flags,
        if(rates.is_filled, 'exchange_rate_filled', null),
        if(not is_counted, 'excluded_by_settings', null),
        if(deflators.is_filled, 'deflator_filled', null),
        if(to_real is null, 'no_deflator', null)
    ]) as flags
from mart.firm_periods as periods
join mart.coverage using (firm, period)
join staging.polysilicon_production as production using (firm, period)
join staging.polysilicon_capacity_costs as capacity using (firm, year)
join mart.firms using (firm)
join staging.period_rates as rates using (firm, period, currency)
left join staging.period_deflators as deflators using (firm, period)
cross join (select excluded_firms from staging.assumptions)
where is_complete
order by firm, period
