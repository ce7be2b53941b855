"""Does the price of polysilicon sustain its makers?"""

from reports.charts.silicon_gap import silicon_gap
from reports.edition import Edition
from reports.sections.section import Section
from warehouse.queries import fetch_rows

_MAKERS = """
    select name from mart.polysilicon_costs join mart.firms using (firm)
    where calendar_period = ? and is_counted order by shipments_t desc
"""


def section(edition: Edition) -> Section | None:
    if not (years := fetch_rows(edition.connection, "from mart.silicon_shortfall order by period")):
        return None
    context = {
        "years": years,
        "makers": [row.name for row in fetch_rows(edition.connection, _MAKERS, years[-1].period)],
        "chart": silicon_gap(years, edition.currency),
    }
    return Section("polysilicon", "Does silicon's price cover its cost?", context)
