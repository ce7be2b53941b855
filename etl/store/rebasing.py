"""Putting a price index on the base of the one that is stored, so that no step appears."""

from etl.context import ReadContext
from etl.errors import InputError
from warehouse.queries import Connection, fetch_rows

_SAME_BASE = 0.02
_LARGEST_STEP = 0.25
_COMPARED = """
    with stored as (
        select *, period_grain(period) as grain, period_start(period) as start_date,
            'stored' as origin, value * unit_factor as level
        from {stored} semi join incoming using (series, region)
        where series in ('cpi', 'gdp_deflator')
    ),
    both_sides as (
        select series, region, period, grain, start_date, level as value, 'index' as unit,
            price_year, source_id, origin
        from stored
        union all
        select series, region, period, period_grain(period), period_start(period), value, 'index',
            price_year, source_id, 'incoming'
        from incoming semi join stored using (series, region)
    ),
    old_side as (from both_sides where origin = 'stored'),
    new_side as (from both_sides where origin = 'incoming'),
    pairs as (
        select series, region, old.value / new.value as ratio, new.start_date as day,
            abs(date_diff('month', old.start_date, new.start_date)) as months_apart,
            old.period = new.period as is_same
        from (from rolled_up('old_side') where months_covered = period_months(period)) as old
        join (from rolled_up('new_side') where months_covered = period_months(period)) as new
            using (series, region)
        where old.period = new.period or (old.is_published and new.is_published
            and abs(date_diff('month', old.start_date, new.start_date)) <= 24)
    )
    select
        series,
        region,
        list_median(list(ratio order by day desc) filter (where is_same)[:12]) as overlap,
        arg_min(ratio, months_apart) as nearest,
        (
            select count(*) from new_side as own
            where own.series = pairs.series and own.region = pairs.region
        ) as periods
    from pairs
    group by series, region
"""


def link_indexes(connection: Connection, stored: str, file_name: str, context: ReadContext) -> None:
    """Set the `unit_factor` of incoming index rows from the periods that both versions have."""
    for index in fetch_rows(connection, _COMPARED.format(stored=stored)):
        name = f"{index.series} for {index.region}"
        if index.overlap is None:
            if abs(index.nearest - 1) > _LARGEST_STEP:
                problem = (
                    f"{name} seems to be on another base than the stored index, and shares no "
                    "period with it. Include a year that is already stored, to link the two."
                )
                raise InputError(file_name, None, problem)
        # One figure on its own is a correction, unless it is too far off to be one.
        elif abs(index.overlap - 1) > (_SAME_BASE if index.periods > 1 else _LARGEST_STEP):
            factor = float(f"{index.overlap:.9g}")
            connection.execute(
                "update incoming set unit_factor = ? where series = ? and region = ?",
                [factor, index.series, index.region],
            )
            context.note(
                f"{name} is on another base. It is linked to the stored one: × {factor:.5g}."
            )
