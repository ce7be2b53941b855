"""The makers' margin over their ESP, as it stood before each later equipment cost was known.

Such a cost changes the ESP of the years before it, which a hindcast could not have known.
"""

from pvcost.analyses.tables import Tables
from warehouse.queries import Connection, fetch_rows
from warehouse.schema.what_if import what_if
from warehouse.settings import Settings

_MARGINS = """
    select year, ln(1 + gap) as margin from ({})
    where grain = 'year' and not is_early_reading order by year
"""


def analyse(connection: Connection, _settings: Settings) -> Tables:
    tables = Tables("margins")
    later = fetch_rows(connection, "select year from staging.equipment_evidence order by year")
    versions = [0, *(row.year for row in later)]
    for until in versions:
        known_then = {"staging.equipment_assumptions": f"{until} as evidence_until"}
        is_latest = until == versions[-1]
        industry = "from mart.asp_vs_esp" if is_latest else what_if("mart.asp_vs_esp", known_then)
        for row in fetch_rows(connection, _MARGINS.format(industry)):
            tables.add("known_margins", known_from=until, **vars(row))
    return tables
