-- Each firm's capital expenditure in nominal US dollars, by the calendar year that it counts in.
-- materialized: table
select firm, year, sum(capex * usd_per_unit order by period) as capex_usd
from mart.firm_accounts
join staging.period_rates using (firm, period, currency)
where grain = 'year' and capex is not null
group by firm, year
