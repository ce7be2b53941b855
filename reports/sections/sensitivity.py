"""Which assumptions move the sustainable price?"""

from functools import partial
from typing import Any

from reports.charts import style
from reports.charts.bars import Bar, bars
from reports.edition import Edition
from reports.rows import Record
from reports.sections.section import Section
from reports.wording import number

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


class Change(Record):
    """A row of `results.esp_sensitivity`."""

    assumption: str
    change: str
    esp_change: float
    turns_the_gap: bool

    @property
    def name(self) -> str:
        """The assumption and its change, in words."""
        return f"{_NAMES[self.assumption]} {self.change}"


def section(edition: Edition) -> Section:
    changes = edition.rows(Change, _CHANGES)
    context: dict[str, Any] = {
        "changes": changes,
        "own_costs": edition.rows(Record, _OWN_COSTS),
        "evidence": edition.rows(Record, _EVIDENCE),
        "declines": edition.rows(Record, "from mart.equipment_cost_decline order by region"),
    }
    if changes:
        drawn = [
            Bar(row.name, 100 * row.esp_change, style.RED if row.turns_the_gap else style.BLUE)
            for row in changes
        ]
        context["chart"] = bars(
            drawn, "Change in ESP", "%", partial(number, decimals=1, signed=True)
        )
    return Section("sensitivity", "Which assumptions move the sustainable price?", context)
