-- Whether the industry's price covers core cost, which a maker could avoid by stopping the line,
-- and whether it covers R&D and SG&A as well.
-- key: period
with firms_below as (
    select period, count(*) filter (where asp_usd_per_w < core_cost_usd_per_w) as below
    from staging.industry_firms
    group by period
)

select
    period,
    grain,
    firms,
    asp_usd_per_w,
    core_cost_usd_per_w,
    asp_usd_per_w - core_cost_usd_per_w as margin_over_core_usd_per_w,
    margin_over_core_usd_per_w - period_cost_usd_per_w as margin_over_operating_usd_per_w,
    below::integer as firms_below_core_cost
from mart.asp_vs_esp
join firms_below using (period)
