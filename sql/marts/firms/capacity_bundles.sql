-- The ten bundles of neighbouring steps, each with its share of the equipment cost of an integrated
-- line (chi): the mean of the yearly shares in the cost table (Reichelstein and Sahoo, appendix B).
-- key: bundle
-- materialized: table
with steps as (
    select * from (values (1, 'ingot'), (2, 'wafer'), (3, 'cell'), (4, 'module')) as steps (position, step)
),

yearly_shares as (
    select
        region,
        position,
        step,
        value_usd / sum(value_usd) over same_year as share
    from mart.prices
    join steps on series = step || '_equipment_cost'
    where grain = 'year'
    window same_year as (
        partition by region, period
        order by position rows between unbounded preceding and unbounded following
    )
    qualify count(value_usd) over same_year = 4
),

shares as (
    select position, step, avg(share order by share) as share
    from yearly_shares
    cross join staging.equipment_region
    group by position, step, region, equipment_region
    qualify row_number() over (partition by step order by region <> equipment_region, region) = 1
)

select
    string_agg(shares.step, ', ' order by shares.position) as bundle,
    first.position as first_step,
    last.position as last_step,
    sum(share order by shares.position) as cost_share
from steps as first
cross join steps as last
join shares on shares.position between first.position and last.position
group by first.position, last.position
