-- The user's orders summed by month, by supplier and in all. Each mean is weighted by volume, and a
-- price meets the market's over the same orders.
with orders as (
    select
        *,
        if(above_market_usd is null, null, volume_mw) as with_market_mw,
        if(above_esp_usd is null, null, volume_mw) as with_esp_mw
    from mart.purchases
)

select
    case when grouping(period) = 0 then 'month' when grouping(supplier) = 0 then 'supplier' else 'all' end
        as summed_by,
    period,
    supplier,
    count(*) as orders,
    sum(orders.volume_mw order by order_id) as volume_mw,
    if(count(distinct orders.currency) = 1, min(orders.currency), null) as currency,
    if(count(distinct orders.currency) = 1, weighted_mean(orders.price_per_w, orders.volume_mw), null)
        as price_per_w,
    if(
        count(orders.price_usd_per_w) = count(*),
        weighted_mean(orders.price_usd_per_w, orders.volume_mw),
        null
    ) as price_usd_per_w,
    coalesce(sum(with_market_mw order by order_id), 0) as compared_mw,
    sum(orders.price_on_terms_usd_per_w * with_market_mw order by order_id)
        / sum(with_market_mw order by order_id) as price_on_terms_usd_per_w,
    sum(orders.spot_usd_per_w * with_market_mw order by order_id)
        / sum(with_market_mw order by order_id) as spot_usd_per_w,
    sum(orders.above_market_usd order by order_id) as above_market_usd,
    coalesce(sum(with_esp_mw order by order_id), 0) as compared_with_esp_mw,
    sum(orders.esp_on_terms_usd_per_w * with_esp_mw order by order_id)
        / sum(with_esp_mw order by order_id) as esp_on_terms_usd_per_w,
    sum(orders.above_esp_usd order by order_id) as above_esp_usd,
    join_flags(list_sort(list_distinct(flatten(list(string_split(orders.flags, ', ')))))) as flags
from orders
group by grouping sets ((period), (supplier), ())
having count(*) > 0
