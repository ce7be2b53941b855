-- Each firm figure at every grain that it can serve, in the period's reporting currency.
-- materialized: table
select
    figures.firm,
    figures.period,
    item,
    case
        when is_money and unit <> figures.currency
            then value * own_rate.usd_per_unit / reporting_rate.usd_per_unit
        else value
    end as value,
    figures.currency,
    is_money and unit <> figures.currency as is_converted,
    basis,
    origin,
    filed_periods
from staging.items_by_period as figures
left join staging.period_rates as reporting_rate using (firm, period, currency)
left join staging.period_rates as own_rate
    on own_rate.firm = figures.firm and own_rate.period = figures.period and own_rate.currency = unit
