"""How much capacity will the world build?"""

from reports.charts.deployment_path import FutureCapacity, Outlook, PastCapacity, deployment_path
from reports.edition import Edition
from reports.rows import Record
from reports.sections.forecast import decade_ahead
from reports.sections.section import Section, publishers
from warehouse.settings import HEADLINE_SCENARIO

_YEARS_OF_HISTORY = 15
_PAST = """
    with years as (
        select period::integer as year, value as cumulative_capacity_mw, source_id
        from mart.period_values
        where series = 'cumulative_capacity' and region = 'World' and grain = 'year'
    )
    select years.*, years.cumulative_capacity_mw - before.cumulative_capacity_mw as additions_mw
    from years left join years as before on before.year = years.year - 1
    qualify years.year >= max(years.year) over () - ?
    order by years.year
"""
_PATH = "from results.deployment where scenario = ? order by year"
_OUTLOOKS = """
    select period::integer as year, value as published, source_id,
        coalesce(definition, publisher) as definition
    from mart.outside_figures join mart.sources using (source_id)
    where measure = 'capacity_additions_forecast' and subject = 'World'
        and period_grain(period) = 'year' and year >= ?
    order by year, value
"""
_OTHERS = """
    from results.deployment where scenario <> ? and year = ? order by additions_mw, scenario
"""
_CEILINGS = "from results.ceiling_effects where series = ? and year = ? order by ceiling_mw"


def section(edition: Edition) -> Section | None:
    past = edition.rows(PastCapacity, _PAST, _YEARS_OF_HISTORY)
    path = edition.rows(FutureCapacity, _PATH, HEADLINE_SCENARIO)
    today = edition.day
    if not (first := next((row for row in path if row.year >= today.year), None)):
        return None
    outlooks = edition.rows(Outlook, _OUTLOOKS, past[0].year)
    far = decade_ahead(edition)
    context = {
        "last": past[-1],
        "first": first,
        "end": next((row for row in path if far and row.year == far.year), path[-1]),
        "chart": deployment_path(past, path, outlooks, today),
        "outlooks": [row.published for row in outlooks if row.year == first.year],
        "others": edition.rows(Record, _OTHERS, HEADLINE_SCENARIO, first.year),
        "ceilings": edition.rows(Record, _CEILINGS, far.series, far.year) if far else [],
        "publishers": publishers(
            edition, [row.source_id for row in past] + [row.source_id for row in outlooks]
        ),
    }
    return Section("deployment", "How much will the world build?", context)
