"""The makers' margin over their ESP, as it stood before each later benchmark was known.

A new equipment cost, or an efficiency after a gap, changes the ESP of the years before it, which a
hindcast could not have known.
"""

from pvcost.analyses.tables import Tables
from warehouse.queries import Connection, fetch_rows
from warehouse.schema.what_if import CAPACITY_COST_STEPS, what_if
from warehouse.settings import Settings

# A year with too few firms for a test is left out if it also has far fewer watts than an earlier
# one. That is judged by the years before it alone, so it is the same at every origin.
_MARGINS = """
    select year, ln(1 + gap) as margin from ({})
    where grain = 'year'
    qualify firms >= 3 or 3 * shipments_me_mw >= max(shipments_me_mw) over (order by year)
    order by year
"""
_REVISING_YEARS = """
    select year from staging.equipment_evidence
    union
    select year from staging.efficiency
    where is_known and year > (select min(year) from mart.asp_vs_esp)
        and year - 1 not in (select year from staging.efficiency where is_known)
    order by year
"""


def analyse(connection: Connection, _settings: Settings) -> Tables:
    tables = Tables("margins")
    revisions = [row.year for row in fetch_rows(connection, _REVISING_YEARS)]
    for known_from, revised_in in zip([0, *revisions], [*revisions, None], strict=True):
        industry = "from mart.asp_vs_esp"
        if revised_in:
            before = {"staging.equipment_assumptions": f"{revised_in - 1} as evidence_until"}
            industry = what_if("mart.asp_vs_esp", before, CAPACITY_COST_STEPS)
        for row in fetch_rows(connection, _MARGINS.format(industry)):
            tables.add("known_margins", known_from=known_from, **vars(row))
    return tables
