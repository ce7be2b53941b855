-- One row for each firm and period: the accounts that the method needs, in the reporting currency,
-- with each fallback flagged. What is missing stays null.
-- key: firm, period
-- materialized: table
with years as (
    select
        firm,
        period as own_year,
        currency,
        figure[depreciation_item] as depreciation,
        depreciation_item,
        revenue_share,
        cost_share,
        coalesce(basis_of['revenue'] = 'filed', false) as is_reported
    from staging.filed_accounts
    where period_grain(period) = 'year'
),

-- The firm's last year is unfinished until it has been reported whole.
periods as (
    select
        firm_periods.*,
        period[:4] as own_year,
        grain <> 'year'
            and own_year = max(period[:4]) over (partition by firm)
            and (firm, own_year) not in (select (firm, own_year) from years where is_reported)
            as is_in_unfinished_year
    from mart.firm_periods
),

with_fallbacks as (
    select
        periods.* exclude (flags),
        filed.* exclude (firm, period, flags),
        join_flags([periods.flags, filed.flags]) as flags,
        figure['selling'] + figure['general_admin'] as selling_and_admin,
        coalesce(figure['gross_profit'], figure['revenue'] - figure['cogs'])
            - figure['operating_income'] - figure['rd'] as other_operating_expenses,
        figure['inventory_finished'] + figure['inventory_wip'] as finished_and_wip,
        figure[filed.depreciation_item] as own_depreciation,
        if(
            own_depreciation is null and last_year.currency = filed.currency,
            last_year.depreciation * period_months(periods.period) / 12,
            null
        ) as carried_depreciation,
        if(carried_depreciation is null, filed.depreciation_item, last_year.depreciation_item)
            as depreciation_kind,
        -- Both shares come from one period, so that the margin between them is a real one.
        case
            when figure['revenue'] is null and filed.revenue_share is null then null
            when figure['module_revenue'] is not null or figure['module_cogs'] is not null
                or basis_of['non_module_revenue_share'] not like 'spread%' then 'own'
            when coalesce(this_year.revenue_share, filed.revenue_share) is not null then 'year'
            when last_year.revenue_share is not null then 'last_year'
        end as shares_from,
        case shares_from
            when 'last_year' then [last_year.revenue_share, last_year.cost_share]
            when 'year' then
                [coalesce(filed.revenue_share, this_year.revenue_share), this_year.cost_share]
            else [filed.revenue_share, filed.cost_share]
        end as shares
    from periods
    left join staging.filed_accounts as filed using (firm, period)
    left join years as this_year using (firm, own_year)
    left join years as last_year
        on is_in_unfinished_year
        and last_year.firm = periods.firm
        and last_year.own_year::integer = periods.own_year::integer - 1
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
    coalesce(own_depreciation, carried_depreciation) as depreciation,
    figure['capex'] as capex,
    coalesce(figure['inventory'], finished_and_wip + figure['inventory_raw']) as inventory,
    coalesce(figure['inventory'] - figure['inventory_raw'], finished_and_wip) as inventory_goods,
    figure['shipments_module'] as shipments_module_mw,
    figure['shipments_own_projects'] as shipments_own_projects_mw,
    figure['shipments_cell'] as shipments_cell_mw,
    figure['shipments_wafer'] as shipments_wafer_mw,
    figure['shipments_cell_wafer'] as shipments_cell_wafer_mw,
    1 - shares[1] as non_module_revenue_share,
    join_flags([
        if(figure['cogs'] is null and cogs is not null, 'cogs_from_gross_profit', null),
        case
            when figure['sga'] is not null then null
            when selling_and_admin is not null then 'sga_from_selling_and_admin'
            when other_operating_expenses is not null then 'sga_from_operating_income'
        end,
        if(
            depreciation is not null and depreciation_kind <> 'depreciation',
            'depreciation_includes_amortization',
            null
        ),
        if(basis_of[depreciation_item] like 'spread%', 'depreciation_spread_from_year', null),
        if(carried_depreciation is not null, 'depreciation_from_last_year', null),
        if(
            cogs is not null and figure['writedown_outside_cogs'] is null
                and count(figure['writedown_outside_cogs']) over (partition by firm, currency) > 0,
            'writedown_unknown',
            null
        ),
        if(shares_from = 'year', 'revenue_share_from_year', null),
        if(shares_from = 'last_year', 'revenue_share_from_last_year', null),
        flags
    ]) as flags,
    end_date,
    shares[1] as module_revenue_share,
    shares[2] as module_cost_share,
    figure['writedown_outside_cogs'] as writedown_outside_cogs,
    figure['inventory_allowance'] as inventory_allowance,
    figure['subsidy_in_cogs'] as subsidy_in_cogs,
    figure['production'] as reported_production_mw,
    figure['shipments_polysilicon'] as shipments_polysilicon_t,
    figure['production_polysilicon'] as production_polysilicon_t
from with_fallbacks
