-- The industry's ASP and ESP by calendar period: firms weighted by the watts they sold (Reichelstein
-- and Sahoo, equations 22 and 30). Thin-film makers are left out. Years, halves and quarters have
-- separate rows. The headline is the latest period with the three firms that a test needs, or the
-- latest of all if none has them.
-- key: period
-- materialized: table
with weighted as (
    select
        period,
        grain,
        year,
        start_date,
        count(*)::integer as firms,
        string_agg(firm, ', ' order by firm) as firm_list,
        sum(sold_mw order by firm) as shipments_me_mw,
        weighted_mean(columns('^(asp|core_cost|period_cost|capacity_cost|esp)_usd_per_w$'), sold_mw),
        -- Only if every firm has one, so that real and nominal figures are of the same firms.
        if(
            count(to_real) = count(*),
            weighted_mean(columns('_real_usd_per_w$'), sold_mw),
            null
        ),
        if(count(to_real) = count(*), any_value(base_year), null) as base_year,
        weighted_mean(asp_usd_per_w, sold_mw) / weighted_mean(esp_usd_per_w, sold_mw) - 1 as gap,
        end_date,
        weighted_mean(depreciation_usd_per_w, sold_mw) as depreciation_usd_per_w,
        sum(subsidy_usd_per_w * sold_mw order by firm) / sum(sold_mw order by firm)
            as subsidy_usd_per_w,
        count(*) filter (where flags like '%fiscal%')::integer as fiscal_firms
    from (select * rename (shipments_me_mw as sold_mw) from staging.industry_firms)
    group by period, grain, year, start_date, end_date
)

select
    *,
    row_number() over by_standing = 1 as is_headline,
    end_date > first(end_date) over by_standing as is_early_reading
from weighted
window by_standing as (order by firms < 3, end_date desc, firms desc, period_months(period) desc)
