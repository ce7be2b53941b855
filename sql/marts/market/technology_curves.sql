-- Other technologies' curves, loaded from the Performance Curve Database, with their learning rates
-- by least squares in logs. Costs are in each file's own unit, and are not deflated.
-- key: technology
select
    region as technology,
    min(period) as first_period,
    max(period) as last_period,
    count(*)::integer as n,
    if(n >= 3, 1 - pow(2, regr_slope(ln(cost.value), ln(experience.value) order by period)), null)
        as learning_rate
from (from staging.observations where series = 'curve_cost' and value > 0) as cost
join (from staging.observations where series = 'curve_experience' and value > 0) as experience
    using (region, period)
group by region
