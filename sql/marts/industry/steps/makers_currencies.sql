-- For each of the industry's periods, the currency of the makers that sold the most watts. A firm's
-- is that of its latest accounts, since one that was listed abroad reported in dollars.
-- materialized: table
with latest as (
    select firm, arg_max(currency, (end_date, period)) as currency
    from mart.firm_accounts
    where currency is not null
    group by firm
)

select period, currency
from staging.industry_firms
join latest using (firm)
group by period, currency
qualify row_number() over (partition by period order by sum(shipments_me_mw order by firm) desc, currency) = 1
