"""Which assumptions move the sustainable price?"""

from typing import Any

from reports.charts import style
from reports.charts.bars import Bar, bars
from reports.edition import Edition
from reports.sections.section import Section
from reports.wording import number
from warehouse.queries import fetch_rows

_NAMES = {
    "cost_of_capital": "Cost of capital",
    "equipment_cost_factor": "Equipment cost factor η",
    "equipment_cost_path": "Equipment cost",
    "utilisation": "Utilisation",
    "own_capacity_cost": "Capacity cost:",
    "price_ratios": "Cell and wafer ratios φ",
}
_CHANGES = """
    select changed.*, sign(changed.gap) <> sign(actual.gap) as turns_the_gap
    from results.esp_sensitivity as changed
    join mart.asp_vs_esp as actual using (period)
    -- A change to what is already assumed is no change.
    where is_headline and abs(esp_change) > 1e-9
    order by max(abs(esp_change)) over (partition by assumption) desc, assumption, esp_change desc
"""
_EVIDENCE = "from staging.equipment_evidence order by year"
_OWN_COSTS = "from mart.firm_capacity_investment join mart.firms using (firm) order by name"


def section(edition: Edition) -> Section:
    changes = fetch_rows(edition.connection, _CHANGES)
    for row in changes:
        row.name = f"{_NAMES[row.assumption]} {row.change}"
    context: dict[str, Any] = {
        "changes": changes,
        "own_costs": fetch_rows(edition.connection, _OWN_COSTS),
        "evidence": fetch_rows(edition.connection, _EVIDENCE),
        "declines": fetch_rows(
            edition.connection, "from mart.equipment_cost_decline order by region"
        ),
    }
    if changes:
        drawn = [
            Bar(row.name, 100 * row.esp_change, style.RED if row.turns_the_gap else style.BLUE)
            for row in changes
        ]
        context["chart"] = bars(drawn, "Change in ESP", "%", lambda value: number(value, 1, True))
    return Section("sensitivity", "Which assumptions move the sustainable price?", context)
