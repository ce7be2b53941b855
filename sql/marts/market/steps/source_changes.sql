-- Each month or quarter in which a price leaps as its source changes, so that the step is no change
-- in price. Two sources of one product join if they are within a tenth, net of export tax: in a
-- period that both have, or else from one's last value to the other's first.
with steps as (
    select
        *,
        lag(period) over in_order as earlier_period,
        lag(source_id) over in_order as earlier_source_id,
        lag(product) over in_order as earlier_product,
        net_of_tax(value_usd, export_tax) / lag(net_of_tax(value_usd, export_tax)) over in_order as step
    from mart.prices
    left join (select series, region, source_id, product from staging.quoted_products)
        using (series, region, source_id)
    semi join staging.observations using (series, region, period)
    where grain <> 'year'
    window in_order as (partition by series, region, grain order by start_date)
),

changes as (
    select * from steps where source_id <> earlier_source_id
),

overlaps_at_change as (
    select changes.series, changes.region, changes.period,
        avg(ours.value / theirs.value order by ours.period, ours.unit) as ratio
    from changes
    join staging.source_values as ours using (series, region, source_id)
    join staging.source_values as theirs
        on theirs.series = ours.series
        and theirs.region = ours.region
        and theirs.period = ours.period
        and theirs.unit = ours.unit
        and theirs.source_id = earlier_source_id
    where ours.period in (changes.period, earlier_period)
    group by all
)

select series, region, period, start_date
from changes
left join overlaps_at_change using (series, region, period)
where abs(coalesce(ratio, step) - 1) >= 0.1 or product <> earlier_product
