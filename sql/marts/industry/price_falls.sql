-- For any two periods of one grain, the fall in the industry's real price, in three parts. Two are
-- measured on the firms that have both periods, each at its mean share of the watts sold: the fall in
-- their sustainable price (cost decline), and in their margin over it (margin squeeze). The rest is
-- the mix: firms that came, went, grew or shrank.
-- key: from_period, to_period
with paired as (
    select
        firm,
        earlier.period as from_period,
        later.period as to_period,
        (
            earlier.shipments_me_mw / sum(earlier.shipments_me_mw) over same_periods
            + later.shipments_me_mw / sum(later.shipments_me_mw) over same_periods
        ) / 2 as weight,
        earlier.asp_real_usd_per_w - later.asp_real_usd_per_w as price,
        earlier.esp_real_usd_per_w - later.esp_real_usd_per_w as cost,
        earlier.core_cost_real_usd_per_w - later.core_cost_real_usd_per_w as core,
        earlier.period_cost_real_usd_per_w - later.period_cost_real_usd_per_w as overhead,
        earlier.capacity_cost_real_usd_per_w - later.capacity_cost_real_usd_per_w as capacity
    from staging.industry_firms as earlier
    join staging.industry_firms as later using (firm, grain)
    where earlier.start_date < later.start_date
    window same_periods as (
        partition by earlier.period, later.period
        order by firm rows between unbounded preceding and unbounded following
    )
),

same_firms as (
    select
        from_period,
        to_period,
        count(*)::integer as common_firms,
        weighted_mean(columns(['price', 'cost', 'core', 'overhead', 'capacity']), weight)
    from paired
    group by from_period, to_period
)

select
    earlier.period as from_period,
    later.period as to_period,
    grain,
    earlier.firms as from_firms,
    later.firms as to_firms,
    earlier.firm_list = later.firm_list as has_same_firms,
    earlier.asp_real_usd_per_w - later.asp_real_usd_per_w as price_fall_real_usd_per_w,
    cost as cost_decline_real_usd_per_w,
    price - cost as margin_squeeze_real_usd_per_w,
    core as core_decline_real_usd_per_w,
    overhead as period_decline_real_usd_per_w,
    capacity as capacity_decline_real_usd_per_w,
    base_year,
    coalesce(common_firms, 0) as common_firms,
    price_fall_real_usd_per_w - coalesce(price, 0) as mix_real_usd_per_w,
    earlier.esp_real_usd_per_w - later.esp_real_usd_per_w as esp_fall_real_usd_per_w,
    esp_fall_real_usd_per_w - coalesce(cost, 0) as esp_mix_real_usd_per_w
from mart.asp_vs_esp as earlier
join mart.asp_vs_esp as later using (grain, base_year)
left join same_firms on same_firms.from_period = earlier.period and same_firms.to_period = later.period
where earlier.start_date < later.start_date
