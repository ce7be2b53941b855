-- The R&D knowledge stock of each region: real spending that counts after a lag, and then
-- depreciates. After a year without a figure, the stock is unknown.
-- key: region, year
with spending as (
    select region, year(start_date)::integer as year, value_real_usd, base_year
    from mart.prices
    where series = 'public_rd' and grain = 'year' and value_real_usd is not null
)

select
    region,
    latest.year + rd_lag_years as year,
    sum(earlier.value_real_usd * pow(1 - rd_depreciation, latest.year - earlier.year) order by earlier.year)
        as rd_stock_real_usd_million,
    count(*)::integer as years_of_spending,
    latest.base_year
from spending as latest
join spending as earlier using (region)
cross join staging.assumptions
where earlier.year <= latest.year
group by region, latest.year, rd_lag_years, latest.base_year
having count(*) = latest.year - min(earlier.year) + 1
