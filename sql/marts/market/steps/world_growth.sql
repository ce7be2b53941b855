-- World output, and cumulative capacity in watts and in area, for each year, half and quarter.
-- A part's capacity lies on a geometric path between the year ends, unless it is known itself.
-- materialized: table
with known as (
    select series, period, value from mart.period_values
    where region = 'World' and months_covered = period_months(period)
),

years as (
    select
        this.period::integer as year,
        this.value as at_end,
        before.value as at_start,
        -- Only the running total of area needs every earlier value, however long ago.
        sum(added_km2) over (order by this.period) as area_at_end,
        area_at_end - added_km2 as area_at_start
    from (
        select *, (value - lag(value, 1, 0) over (order by period)) / (1000 * efficiency) as added_km2
        from known
        join staging.efficiency on period = year::varchar
        where series = 'cumulative_capacity'
    ) as this
    left join known as before
        on before.series = this.series and before.period = (this.year - 1)::varchar
),

periods as (
    select
        year,
        year || suffix as period,
        at_end * pow(at_start / at_end, 1 - share_to_end) as between_ends,
        if(suffix = '', at_end, between_ends) as capacity_mw,
        capacity_mw - at_end * pow(at_start / at_end, 1 - share_to_start) as added_mw,
        if(
            suffix = '',
            area_at_end,
            area_at_start + (area_at_end - area_at_start) * (capacity_mw - at_start)
                / nullif(at_end - at_start, 0)
        ) as capacity_km2
    from years
    cross join (
        values ('', 0, 1), ('H1', 0, 0.5), ('H2', 0.5, 1),
            ('Q1', 0, 0.25), ('Q2', 0.25, 0.5), ('Q3', 0.5, 0.75), ('Q4', 0.75, 1)
    ) as parts (suffix, share_to_start, share_to_end)
)

select
    periods.period,
    coalesce(own_capacity.value, capacity_mw) as capacity_mw,
    capacity_km2,
    coalesce(
        own_output.value,
        output_of_year.value * period_months(periods.period) / 12,
        if(added_mw > 0, added_mw, null)
    ) as world_output_mw
from periods
left join known as own_capacity
    on own_capacity.series = 'cumulative_capacity' and own_capacity.period = periods.period
left join known as own_output
    on own_output.series = 'module_production' and own_output.period = periods.period
left join known as output_of_year
    on output_of_year.series = 'module_production' and output_of_year.period = year::varchar
