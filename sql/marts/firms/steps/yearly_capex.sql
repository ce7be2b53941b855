-- Each firm's capital expenditure by year, in nominal US dollars.
-- materialized: table
select firm, year, capex * usd_per_unit as capex_usd
from mart.firm_accounts
join mart.exchange_rates using (currency, period)
where grain = 'year' and capex is not null
