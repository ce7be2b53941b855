"""How fast do costs fall, and where does that take the sustainable price?"""

from typing import Any

from reports.charts.cost_curve import cost_curve
from reports.sections.section import Section, grouped, milestone_years, omissions
from warehouse.queries import Connection, fetch_rows

_POINTS = """
    from mart.cost_panel join mart.firms using (firm)
    where grain = $1 and experience_mw > 0
        and ($2 < 2 or plant_size_mw is not null) and ($2 < 3 or regime is not null)
    order by name, period
"""
_PROJECTIONS = "from results.esp_projections where year in ? order by year, experience_mw"


def section(connection: Connection) -> Section:
    curves = fetch_rows(
        connection, "from results.cost_curves order by grain, cost_basis desc, specification"
    )
    years = milestone_years(connection)
    context: dict[str, Any] = {
        "curves": curves,
        "curve": next((curve for curve in curves if curve.is_headline), None),
        "without": fetch_rows(connection, "from results.cost_curve_robustness"),
        "years": years,
        "projections": grouped(fetch_rows(connection, _PROJECTIONS, years), "scenario"),
        "targets": fetch_rows(connection, "from results.esp_targets where scenario = 'central'"),
        "omitted": omissions(connection, "cost_curves", "esp_projections"),
    }
    if curve := context["curve"]:
        points = fetch_rows(connection, _POINTS, curve.grain, curve.specification)
        context["chart"] = cost_curve(list(grouped(points, "firm").values()), curve)
    return Section("cost_learning", "How fast do manufacturing costs fall?", context)
