"""What a reader should know before relying on the figures."""

from reports.sections.section import Section
from warehouse.queries import Connection, fetch_row, fetch_rows

_SAMPLE = """
    select
        count(*) as periods,
        count(distinct firm) as firms,
        count(*) filter (where flags like '%capacity_cost_extrapolated%') as extrapolated,
        max(capacity_cost_usd_per_w / esp_usd_per_w)
            filter (where flags like '%capacity_cost_extrapolated%') as extrapolated_share
    from mart.firm_costs
    where in_industry
"""
_QUALITY = """
    select quality, count(*) as figures
    from mart.firm_figures
    join mart.sources using (source_id)
    group by quality
    order by count(*) desc, quality
"""


def section(connection: Connection) -> Section:
    context = {
        "sample": fetch_row(connection, _SAMPLE),
        "qualities": fetch_rows(connection, _QUALITY),
        "warnings": fetch_rows(connection, "from meta.warnings"),
    }
    return Section("caveats", "How far can these figures be trusted?", context)
