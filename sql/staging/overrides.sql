-- Each current figure beside every other value that it has had in the same unit.
with pairs as (
    select
        concat_ws(' ', series, region, period) as figure,
        winner.value,
        winner.unit,
        winner.load_id,
        other.value * other.unit_factor as other_value,
        other.load_id as other_load_id
    from staging.observations as winner
    join raw.observations as other using (series, region, period)
    where other.standard_unit = winner.unit
    union all
    select
        concat_ws(' ', firm, winner.period, item),
        winner.value,
        winner.unit,
        winner.load_id,
        other.value * other.unit_factor,
        other.load_id
    from staging.stated_figures as winner
    join raw.firm_figures as other using (firm, item)
    where other.standard_unit = winner.unit and other.period = period_as_given
)

select
    pairs.*,
    origin as other_origin,
    greatest(value / other_value, other_value / value) as times_apart
from pairs
join staging.loads as others on others.load_id = other_load_id
where value * other_value > 0
