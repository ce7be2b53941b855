-- Every yearly World series that could explain price, with money in real dollars.
-- key: driver, year
-- materialized: table
select
    series as driver,
    year(start_date)::integer as year,
    if(currency_of(period_values.unit) = '', value, value_real_usd) as value,
    coalesce(prices.unit, period_values.unit) as unit
from mart.period_values
left join mart.prices using (series, region, period, start_date)
where region = 'World' and period_values.grain = 'year' and period_values.months_covered = 12
union all
select 'rd_stock', year, rd_stock_real_usd_million, 'million USD'
from mart.knowledge_stock
where region = 'World' and 'rd_stock' not in (select series from mart.period_values)
