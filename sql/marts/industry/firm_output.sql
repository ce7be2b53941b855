-- Each industry firm's output in every period from its first to the sample's last. Where nothing is
-- known, as after a firm leaves, it keeps its share of world output (Reichelstein and Sahoo,
-- footnotes 43 and 47). A group's output stands under its head.
-- key: firm, period
-- materialized: table
with observed as (
    select
        head,
        calendar_period as period,
        coalesce(costs.production_mw, reported_production_mw, shipments_me_mw) as output_mw,
        case
            when costs.flags not like '%production_as_reported%' then 'inferred'
            when reported_production_mw is not null then 'reported'
            else 'shipments'
        end as output_basis
    from mart.firm_shipments
    join mart.firm_periods using (firm, period)
    join mart.firm_accounts using (firm, period)
    join staging.firm_groups using (firm)
    left join (select firm, period, production_mw, flags, in_industry from mart.firm_costs) as costs
        using (firm, period)
    semi join (from mart.firms where in_industry) using (firm)
    where output_mw >= 0
    qualify row_number() over (
        partition by head, calendar_period
        order by coalesce(costs.in_industry, false) desc, rank_in_group, firm_periods.period,
            output_mw desc, firm
    ) = 1
),

periods as (
    select distinct calendar_period as period, grain, year, period_start(calendar_period) as opens
    from staging.module_periods
    qualify opens <= max(opens) filter (where calendar_period in (select period from observed))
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
        head,
        grain,
        min(opens) as entered,
        sum(output_mw order by period) filter (where world_output_mw is not null)
            / sum(world_output_mw order by period) as world_share
    from observed
    join world using (period)
    group by head, grain
)

select
    head as firm,
    period,
    grain,
    year,
    coalesce(output_mw, world_share * world_output_mw) as output_mw,
    coalesce(output_basis, 'imputed') as output_basis,
    world_output_mw
from shares
join world using (grain)
left join observed using (head, period)
where opens >= entered
