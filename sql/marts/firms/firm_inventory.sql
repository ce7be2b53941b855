-- Opening and closing inventory on one basis: finished goods and work in progress where both ends
-- are split, else the total at both. A quarter without a split interpolates the year-end splits
-- around it (Reichelstein and Sahoo, footnote 23).
with year_ends as (
    select firm, year, inventory_goods / nullif(inventory, 0) as goods_share
    from mart.firm_accounts
    where grain = 'year'
),

balances as (
    select
        accounts.*,
        quarter(start_date) / 4 as weight,
        if(
            grain = 'quarter' and inventory_goods is null,
            inventory * ((1 - weight) * last_year.goods_share + weight * this_year.goods_share),
            null
        ) as interpolated_goods,
        coalesce(inventory_goods, interpolated_goods) as goods
    from mart.firm_accounts as accounts
    left join year_ends as last_year
        on last_year.firm = accounts.firm and last_year.year = accounts.year - 1
    left join year_ends as this_year
        on this_year.firm = accounts.firm and this_year.year = accounts.year
),

paired as (
    select
        closing.firm,
        closing.period,
        closing.goods is not null and opening.goods is not null as is_split,
        if(is_split, opening.goods, opening.inventory) as opening_as_filed,
        if(is_split, closing.goods, closing.inventory) as closing_inventory,
        coalesce(closing.interpolated_goods, opening.interpolated_goods) is not null
            as is_interpolated,
        opening.currency <> closing.currency as has_new_currency,
        old_rate.usd_per_unit / new_rate.usd_per_unit as conversion
    from balances as closing
    left join balances as opening
        on opening.firm = closing.firm and opening.period = closing.previous_period
    left join mart.exchange_rates as old_rate
        on old_rate.currency = opening.currency and old_rate.period = opening.period
    left join mart.exchange_rates as new_rate
        on new_rate.currency = closing.currency and new_rate.period = opening.period
)

select
    firm,
    period,
    if(has_new_currency, conversion, 1) as opening_conversion,
    opening_as_filed * opening_conversion as opening_inventory,
    closing_inventory,
    join_flags([
        if(not is_split, 'inventory_includes_raw_materials', null),
        if(is_split and is_interpolated, 'inventory_split_interpolated', null),
        if(has_new_currency, 'currency_changed', null)
    ]) as flags
from paired
