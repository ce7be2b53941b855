-- The latest version of each of the user's own orders. A supplier keeps one spelling.
with latest as (
    select given.*
    from raw.purchases as given
    join staging.loads using (load_id)
    qualify precedence = max(precedence) over (partition by order_id)
)

select
    * replace (
        first(supplier) over (partition by lower(supplier) order by period, order_id) as supplier
    ),
    price * unit_factor as price_per_w,
    period_start(period) as start_date
from latest
