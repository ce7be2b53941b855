-- For any two periods of one grain, the fall in the industry's real price, split into the fall in
-- its sustainable price (cost decline) and the fall in the margin over that (margin squeeze).
select
    earlier.period as from_period,
    later.period as to_period,
    grain,
    earlier.firms as from_firms,
    later.firms as to_firms,
    earlier.firm_list = later.firm_list as has_same_firms,
    earlier.asp_real_usd_per_w - later.asp_real_usd_per_w as price_fall_real_usd_per_w,
    earlier.esp_real_usd_per_w - later.esp_real_usd_per_w as cost_decline_real_usd_per_w,
    price_fall_real_usd_per_w - cost_decline_real_usd_per_w as margin_squeeze_real_usd_per_w,
    earlier.core_cost_real_usd_per_w - later.core_cost_real_usd_per_w as core_decline_real_usd_per_w,
    earlier.period_cost_real_usd_per_w - later.period_cost_real_usd_per_w
        as period_decline_real_usd_per_w,
    earlier.capacity_cost_real_usd_per_w - later.capacity_cost_real_usd_per_w
        as capacity_decline_real_usd_per_w,
    base_year
from mart.asp_vs_esp as earlier
join mart.asp_vs_esp as later using (grain, base_year)
where earlier.start_date < later.start_date
