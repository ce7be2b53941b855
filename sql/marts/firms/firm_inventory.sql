-- Opening and closing inventory on one basis: finished goods and work in progress where both ends
-- are split, else the total at both. A quarter or half without a split interpolates the year-end
-- splits around it (Reichelstein and Sahoo, footnote 23), and keeps the allowance last given
-- within a year. An allowance that is not given is otherwise nil.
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
        last_value(inventory_allowance ignore nulls) over (
            partition by accounts.firm, grain, currency order by start_date
            range interval 11 month preceding
        ) as allowance
    from mart.firm_accounts as accounts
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
        closing.allowance as closing_allowance,
        coalesce(closing.allowance, opening.allowance) is not null
            and closing.inventory_allowance + opening.inventory_allowance is null as is_allowance_assumed,
        coalesce(closing.interpolated_goods, opening.interpolated_goods) is not null
            as is_interpolated,
        opening.currency <> closing.currency as has_new_currency,
        old_rate.usd_per_unit / new_rate.usd_per_unit as conversion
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
    if(has_new_currency, conversion, 1) as opening_conversion,
    opening_as_filed * opening_conversion as opening_inventory,
    closing_inventory,
    join_flags([
        if(not is_split, 'inventory_includes_raw_materials', null),
        if(is_split and is_interpolated, 'inventory_split_interpolated', null),
        if(is_allowance_assumed, 'allowance_assumed', null),
        if(has_new_currency, 'currency_changed', null)
    ]) as flags,
    coalesce(opening_allowance_as_filed * opening_conversion, 0) as opening_allowance,
    coalesce(closing_allowance, 0) as closing_allowance
from paired
