-- Each industry firm's output in every period from its first to the sample's last. Where nothing is
-- known, as after a firm leaves, it keeps its share of world output (Reichelstein and Sahoo,
-- footnotes 43 and 47).
-- materialized: table
with observed as (
    select
        firm,
        period,
        coalesce(costs.production_mw, reported.value, shipments_me_mw) as output_mw,
        case
            when costs.production_mw is not null then 'inferred'
            when reported.value is not null then 'reported'
            else 'shipments'
        end as output_basis
    from mart.firm_production
    left join (select firm, period, production_mw from mart.firm_costs) as costs using (firm, period)
    left join (from staging.firm_items where item = 'production') as reported using (firm, period)
    semi join (from mart.firms where in_industry) using (firm)
    where output_mw >= 0
),

periods as (
    select distinct period, grain, year, start_date
    from mart.firm_accounts
    qualify start_date <= max(start_date) filter (where period in (select period from observed))
        over (partition by grain)
),

world as (
    select periods.*, world_output_mw
    from periods
    asof left join (
        select period_grain(period) as grain, period, world_output_mw from staging.world_growth
        where world_output_mw is not null
    ) as known on known.grain = periods.grain and known.period <= periods.period
),

shares as (
    select
        firm,
        grain,
        min(start_date) as entered,
        sum(output_mw order by period) / sum(world_output_mw order by period) as world_share
    from observed
    join world using (period)
    group by firm, grain
)

select
    firm,
    period,
    grain,
    year,
    coalesce(output_mw, world_share * world_output_mw) as output_mw,
    coalesce(output_basis, 'imputed') as output_basis,
    world_output_mw
from shares
join world using (grain)
left join observed using (firm, period)
where start_date >= entered
