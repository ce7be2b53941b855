-- One row for each firm and period that has any figure, with the items by name.
-- materialized: table
with figures as (
    -- A bundled figure gives way to a user's that says the same thing in other items.
    select * from staging.firm_items
    qualify origin = 'user' or not coalesce(list_has_all(
        list(item) filter (where origin = 'user') over (partition by firm, period),
        case
            when item = 'cogs' then ['gross_profit']
            when item = 'sga' then ['selling', 'general_admin']
            when item = 'depreciation' then ['depreciation_amortization']
            when item in ('module_revenue', 'module_cogs') then ['non_module_revenue_share']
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
        join_flags([
            if(bool_or(basis like 'spread%' and item like 'shipments%'), 'shipments_spread_from_year', null),
            if(bool_or(basis like 'spread%' and item like 'writedown%'), 'writedown_spread', null),
            if(bool_or(basis = 'summed_from_quarters'), 'summed_from_quarters', null),
            if(bool_or(basis = 'summed_from_halves'), 'summed_from_halves', null),
            if(
                bool_or(basis like 'summed%' and len(filed_periods) * period_months(filed_periods[1]) < 12),
                'summed_with_gaps',
                null
            ),
            if(bool_or(basis = 'year_less_other_half'), 'year_less_other_half', null),
            if(bool_or(is_converted and value is not null), 'mixed_currencies', null),
            if(bool_or(is_converted and value is null), 'figure_not_converted', null)
        ]) as flags
    from figures
    group by firm, period
)

select
    *,
    coalesce(figure['cogs'], figure['revenue'] - figure['gross_profit']) as cogs,
    -- The period's own figure, even with amortisation, beats a part of a longer one's.
    case
        when basis_of['depreciation'] not like 'spread%' then 'depreciation'
        when basis_of['depreciation_amortization'] not like 'spread%' then 'depreciation_amortization'
        when figure['depreciation'] is not null then 'depreciation'
        else 'depreciation_amortization'
    end as depreciation_item,
    coalesce(
        figure['module_revenue'] / nullif(figure['revenue'], 0),
        1 - figure['non_module_revenue_share'] / 100
    ) as revenue_share,
    figure['module_cogs'] / nullif(cogs, 0) as cost_share
from wide
