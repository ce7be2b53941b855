-- One row for each firm and period: the accounts that the method needs, in the reporting currency,
-- with each fallback flagged. What is missing stays null.
-- materialized: table
with figures as (
    -- A bundled figure gives way to a user's that says the same thing in other items.
    select * from staging.firm_items
    qualify origin = 'user' or not coalesce(list_has_all(
        list(item) filter (where origin = 'user') over (partition by firm, period),
        case item
            when 'cogs' then ['gross_profit']
            when 'sga' then ['selling', 'general_admin']
            when 'depreciation' then ['depreciation_amortization']
        end
    ), false)
),

wide as (
    select
        firm,
        period,
        any_value(currency) as currency,
        map_from_entries(list((item, value))) as figure,
        map_from_entries(list((item, basis))) as basis_of,
        bool_or(is_converted) as has_converted_figures,
        bool_or(basis = 'summed_from_quarters') as has_summed_figures,
        bool_or(basis = 'spread_from_year' and item like 'shipments%') as has_spread_shipments
    from figures
    group by firm, period
),

fiscal as (
    select distinct firm, period, true as is_fiscal
    from staging.firm_figures
    where abs(date_diff('day', period_end, start_date + to_months(period_months(period)))) > 15
),

with_fallbacks as (
    select
        *,
        coalesce(figure['cogs'], figure['revenue'] - figure['gross_profit']) as cogs,
        figure['selling'] + figure['general_admin'] as selling_and_admin,
        coalesce(figure['gross_profit'], figure['revenue'] - figure['cogs'])
            - figure['operating_income'] - figure['rd'] as other_operating_expenses,
        -- The period's own figure, even with amortisation, beats a quarter of the year's.
        case
            when basis_of['depreciation'] <> 'spread_from_year' then 'depreciation'
            when basis_of['depreciation_amortization'] <> 'spread_from_year'
                then 'depreciation_amortization'
            when figure['depreciation'] is not null then 'depreciation'
            else 'depreciation_amortization'
        end as depreciation_item,
        figure['inventory_finished'] + figure['inventory_wip'] as finished_and_wip
    from staging.firm_periods
    left join wide using (firm, period)
    left join fiscal using (firm, period)
)

select
    firm,
    period,
    grain,
    year,
    start_date,
    previous_period,
    currency,
    figure['revenue'] as revenue,
    cogs,
    figure['rd'] as rd,
    coalesce(figure['sga'], selling_and_admin, other_operating_expenses) as sga,
    figure[depreciation_item] as depreciation,
    figure['capex'] as capex,
    coalesce(figure['inventory'], finished_and_wip + figure['inventory_raw']) as inventory,
    coalesce(finished_and_wip, figure['inventory'] - figure['inventory_raw']) as inventory_goods,
    figure['shipments_module'] as shipments_module_mw,
    figure['shipments_own_projects'] as shipments_own_projects_mw,
    figure['shipments_cell'] as shipments_cell_mw,
    figure['shipments_wafer'] as shipments_wafer_mw,
    figure['shipments_cell_wafer'] as shipments_cell_wafer_mw,
    figure['non_module_revenue_share'] / 100 as non_module_revenue_share,
    join_flags([
        if(figure['cogs'] is null and cogs is not null, 'cogs_from_gross_profit', null),
        case
            when figure['sga'] is not null then null
            when selling_and_admin is not null then 'sga_from_selling_and_admin'
            when other_operating_expenses is not null then 'sga_from_operating_income'
        end,
        if(
            depreciation is not null and depreciation_item <> 'depreciation',
            'depreciation_includes_amortization',
            null
        ),
        if(basis_of[depreciation_item] = 'spread_from_year', 'depreciation_spread_from_year', null),
        if(
            basis_of['non_module_revenue_share'] = 'spread_from_year',
            'revenue_share_from_year',
            null
        ),
        if(has_spread_shipments, 'shipments_spread_from_year', null),
        if(is_fiscal, 'fiscal_period', null),
        if(has_summed_figures, 'summed_from_quarters', null),
        if(has_converted_figures, 'mixed_currencies', null)
    ]) as flags
from with_fallbacks
