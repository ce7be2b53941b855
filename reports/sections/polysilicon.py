"""Does the price of polysilicon sustain its makers?"""

from reports.charts.silicon_gap import SiliconYear, silicon_gap
from reports.edition import Edition
from reports.sections.section import Section

_MAKERS = """
    select name from mart.polysilicon_costs join mart.firms using (firm)
    where calendar_period = ? and is_counted order by shipments_t desc
"""


def section(edition: Edition) -> Section | None:
    if not (years := edition.rows(SiliconYear, "from mart.silicon_shortfall order by period")):
        return None
    context = {
        "years": years,
        "makers": edition.values(_MAKERS, years[-1].period),
        "chart": silicon_gap(years, edition.currency),
    }
    return Section("polysilicon", "Does silicon's price cover its cost?", context)
