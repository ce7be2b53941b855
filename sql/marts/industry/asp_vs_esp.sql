-- The industry's ASP and ESP: firms weighted by module-equivalent shipments (Reichelstein and Sahoo,
-- equations 22 and 30). Thin-film makers are left out. Years and quarters have separate rows.
with weighted as (
    select
        period,
        grain,
        year,
        start_date,
        count(*)::integer as firms,
        string_agg(firm, ', ' order by firm) as firm_list,
        sum(shipments_me_mw order by firm) as shipments_me_mw,
        weighted_avg(columns('_usd_per_w$'), shipments_me_mw),
        base_year
    from mart.firm_costs
    where in_industry
    group by period, grain, year, start_date, base_year
)

select *, asp_usd_per_w / esp_usd_per_w - 1 as gap from weighted
