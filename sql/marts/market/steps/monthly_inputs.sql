-- The makers' materials and every currency by month, up to two years past the latest module price.
-- A month takes a user's own figure before another, then that of the shortest period, then that of
-- the makers' region. A longer period's figure stands at the middle of the months that take it, and
-- the months between two figures lie on a steady path. After the last figure, that one is carried.
-- materialized: table
with given as (
    select
        series as input,
        period,
        if(series like '%price', value_usd, value) as amount,
        is_own,
        region = makers_region as is_local
    from staging.observations
    join staging.loads using (load_id)
    cross join staging.assumptions
    left join mart.prices using (series, region, period)
    where series in ('polysilicon_price', 'silver_price', 'silicon_use', 'silver_use')
        and region in (makers_region, 'World')
    union all
    select currency, period, usd_per_unit, false, false
    from mart.exchange_rates
    where currency <> 'USD' and not is_filled
),

offered as (
    select
        *,
        month_number(period_start(period)) + unnest(range(period_months(period))) as month
    from given
    where amount > 0
),

chosen as (
    select input, month, period, amount
    from offered
    qualify row_number() over (
        partition by input, month order by not is_own, period_months(period), not is_local
    ) = 1
),

runs as (
    select *, month - row_number() over (partition by input, period order by month) as run
    from chosen
),

-- A month or two between monthly figures is nearer to them than to its year's mean.
knots as (
    select input, period, amount, min(month) as first_month, max(month) as last_month,
        avg(month order by month) as middle
    from runs
    group by input, period, amount, run
    having count(*) >= least(3, period_months(period))
),

horizon as (
    select max(month_number(start_date) + period_months(period)) + 24 as end_month
    from staging.observations
    where series = 'module_price'
),

months as (
    select input, unnest(range(min(first_month), any_value(end_month))) as month
    from knots
    cross join horizon
    group by input
)

select
    months.input,
    make_date(month // 12, month % 12 + 1, 1) as start_date,
    latest.period,
    case
        when before.middle is null then after.amount
        when after.middle is null or after.middle = before.middle then before.amount
        else before.amount * pow(
            after.amount / before.amount, (month - before.middle) / (after.middle - before.middle)
        )
    end as amount,
    case
        when month <= latest.last_month then null
        when after.middle is null then 'carried'
        else 'interpolated'
    end as fallback
from months
asof join knots as latest on latest.input = months.input and month >= latest.first_month
asof left join knots as before on before.input = months.input and month >= before.middle
asof left join knots as after on after.input = months.input and month <= after.middle
