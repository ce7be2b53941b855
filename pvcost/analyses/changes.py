"""What differs from the run before: the data, and the headline results."""

from pvcost.analyses.tables import Tables
from warehouse.queries import Connection, fetch_rows, fetch_value
from warehouse.settings import Settings

_PREVIOUS_RUN = "select previous_run_id from meta.runs order by run_id desc limit 1"
_CHANGES = """
    with earlier as (
        select 'data' as topic, subject, period, value, unit from meta.reported_figures
        union all
        -- In today's dollars, so that a new base year is not taken for a change.
        select topic, subject, headlines.period,
            if(headlines.base_year is null, value, value * to_real), unit
        from results.headlines_by_run as headlines
        left join mart.deflators on deflators.period = headlines.base_year::varchar
        where run_id = ?
    ),
    current as (
        select 'data' as topic, subject, period, value, unit from staging.figures
        union all
        select topic, subject, period, value, unit from results.headlines
    )
    select
        topic,
        subject,
        coalesce(current.period, earlier.period) as period,
        earlier.value as previous_value,
        current.value,
        if(
            current.unit <> earlier.unit,
            current.unit || ', was ' || earlier.unit,
            coalesce(current.unit, earlier.unit)
        ) as unit
    from (select *, coalesce(period, '') as moment from current) as current
    full join (select *, coalesce(period, '') as moment from earlier) as earlier
        using (topic, subject, moment)
    where current.unit is distinct from earlier.unit
        or abs(current.value - earlier.value) > 1e-9 * abs(earlier.value)
    order by all
"""


def analyse(connection: Connection, _settings: Settings) -> Tables:
    tables = Tables("changes")
    if previous := fetch_value(connection, _PREVIOUS_RUN):
        for row in fetch_rows(connection, _CHANGES, previous):
            tables.add("changes", **vars(row))
    return tables
