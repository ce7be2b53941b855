-- Figures that should agree, and differ by more than 1%.
-- severity: warning
with accounts as (
    select firm, period, map_from_entries(list((item, value))) as figure
    from staging.firm_items
    group by firm, period
)

select format('{} {}: revenue less cogs is not gross_profit; cogs is used.', firm, period) as problem
from accounts
where abs(figure['revenue'] - figure['cogs'] - figure['gross_profit']) > 0.01 * figure['revenue']
union all
select format('{} {}: the parts of inventory exceed its total.', firm, period)
from accounts
where list_sum([figure['inventory_raw'], figure['inventory_wip'], figure['inventory_finished']])
    > 1.01 * figure['inventory']
