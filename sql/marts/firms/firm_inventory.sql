-- Opening and closing inventory on one basis: finished goods and work in progress where both ends
-- are split, else the total at both. A quarter or half without a split interpolates the year-end
-- splits around it (Reichelstein and Sahoo, footnote 23). The allowance counts only where it is
-- known at both ends, since an unknown one is not nil.
-- key: firm, period
-- materialized: table
with year_ends as (
    select firm, period::integer as own_year, inventory_goods / nullif(inventory, 0) as goods_share
    from mart.firm_accounts
    where grain = 'year'
),

balances as (
    select
        accounts.*,
        (month(period_start(period)) - 1 + period_months(period)) / 12 as weight,
        if(
            grain <> 'year' and inventory_goods is null,
            inventory * ((1 - weight) * last_year.goods_share + weight * this_year.goods_share),
            null
        ) as interpolated_goods,
        coalesce(inventory_goods, interpolated_goods) as goods,
        -- It serves only to count stock in watts.
        if(technology = 'polysilicon', null, inventory_allowance) as allowance,
        count(allowance) over (partition by accounts.firm, currency) > 0 as gives_allowance
    from mart.firm_accounts as accounts
    join mart.firms using (firm)
    left join year_ends as last_year
        on last_year.firm = accounts.firm and last_year.own_year = period[:4]::integer - 1
    left join year_ends as this_year
        on this_year.firm = accounts.firm and this_year.own_year = period[:4]::integer
),

paired as (
    select
        closing.firm,
        closing.period,
        closing.goods is not null and opening.goods is not null as is_split,
        if(is_split, opening.goods, opening.inventory) as opening_as_filed,
        if(is_split, closing.goods, closing.inventory) as closing_inventory,
        opening.allowance as opening_allowance_as_filed,
        closing.allowance as closing_allowance_as_filed,
        closing.gives_allowance or opening.allowance is not null as gives_allowance,
        is_split and opening.interpolated_goods is not null as is_opening_interpolated,
        is_split and closing.interpolated_goods is not null as is_closing_interpolated,
        opening.currency as opening_currency,
        opening.currency <> closing.currency as has_new_currency,
        if(has_new_currency, old_rate.usd_per_unit / new_rate.usd_per_unit, 1) as opening_conversion,
        opening.allowance * opening_conversion + closing.allowance is not null as uses_allowance
    from balances as closing
    left join balances as opening
        on opening.firm = closing.firm
        and opening.period = closing.previous_period
        and opening.end_date + 1 = closing.start_date
    left join staging.period_rates as old_rate
        on old_rate.firm = opening.firm
        and old_rate.period = opening.period
        and old_rate.currency = opening.currency
    left join staging.period_rates as new_rate
        on new_rate.firm = opening.firm
        and new_rate.period = opening.period
        and new_rate.currency = closing.currency
)

select
    firm,
    period,
    opening_conversion,
    opening_as_filed * opening_conversion as opening_inventory,
    closing_inventory,
    join_flags([
        if(not is_split, 'inventory_includes_raw_materials', null),
        if(is_opening_interpolated or is_closing_interpolated, 'inventory_split_interpolated', null),
        case
            when uses_allowance then 'allowance_added_back'
            when gives_allowance then 'allowance_assumed'
        end,
        if(has_new_currency, 'currency_changed', null)
    ]) as flags,
    if(uses_allowance, opening_allowance_as_filed * opening_conversion, null) as opening_allowance,
    if(uses_allowance, closing_allowance_as_filed, null) as closing_allowance,
    uses_allowance,
    is_split,
    is_opening_interpolated,
    is_closing_interpolated,
    opening_currency
from paired
