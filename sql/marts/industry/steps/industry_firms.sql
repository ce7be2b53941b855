-- The firms that count in the industry figure, by calendar period.
select
    * exclude (calendar_period, period_name) replace (
        calendar_period as period,
        period_start(calendar_period) as start_date,
        (period_start(calendar_period) + to_months(period_months(calendar_period)))::date - 1
            as end_date
    ),
    period as own_period
from mart.firm_costs
where in_industry
