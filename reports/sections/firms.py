"""Each firm's price and costs."""

from reports.charts.firm_panels import firm_panels
from reports.sections.section import Section, grouped
from warehouse.queries import Connection, fetch_rows

_MOST_PANELS = 12
_COSTS = """
    with shown as (
        -- A firm is shown at the grain of which it has more periods.
        select firm, grain, sum(shipments_me_mw) as size
        from mart.firm_costs
        group by firm, grain
        qualify row_number() over (partition by firm order by count(*) desc, grain desc) = 1
    )
    select *, asp_usd_per_w / esp_usd_per_w - 1 as gap
    from mart.firm_costs
    join shown using (firm, grain)
    join mart.firms using (firm, in_industry)
    order by not in_industry, size desc, firm, period
"""


def section(connection: Connection) -> Section:
    firms = list(grouped(fetch_rows(connection, _COSTS), "firm").values())
    in_real_terms = [[row for row in periods if row.base_year] for periods in firms]
    charted = [periods for periods in in_real_terms if periods][:_MOST_PANELS]
    context = {
        "latest": [periods[-1] for periods in firms],
        "chart": firm_panels(charted) if charted else None,
        "charted": len(charted),
    }
    return Section("firms", "How do the makers compare?", context)
