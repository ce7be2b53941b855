"""How fast manufacturing cost falls with experience, and whether one firm drives the answer."""

from dataclasses import asdict
from itertools import product
from typing import Any

import pandas as pd

from pvcost.analyses.costs.cost_panel import (
    PERIODS_A_YEAR,
    fit_specification,
    read_panel,
    sample_for,
)
from pvcost.analyses.tables import Tables, slope_columns
from warehouse.queries import Connection
from warehouse.settings import Settings

# The paper prefers 3. Its 4 is a bound, used only when asked for.
_PREFERRED = (3, 2, 1)
_YEARS_BEHIND = 2
_ENOUGH_FIRMS = 3


def analyse(connection: Connection, settings: Settings) -> Tables:
    tables = Tables("cost_curves")
    panels = {grain: read_panel(connection, grain) for grain in PERIODS_A_YEAR}
    panels = {grain: panel for grain, panel in panels.items() if len(panel)}
    if not panels:
        tables.omit("every specification", "no firm has a real core cost and a known experience")
    for grain, cost_basis, number in product(panels, ("per_watt", "per_m2"), (1, 2, 3, 4)):
        with tables.attempt(f"specification {number} {cost_basis.replace('_', ' ')}, by {grain}"):
            _add_curve(tables, panels[grain], number, cost_basis)

    curves = tables.get("cost_curves", [])
    if headline := _headline(curves, panels, settings.cost_curve.specification):
        headline["is_headline"] = True
        number = headline["specification"]
        sample = sample_for(panels[headline["grain"]], number, "per_watt")
        for firm in sample.firm.unique():
            with tables.attempt(f"the curve without {firm}"):
                fit = fit_specification(sample[sample.firm != firm], number, "per_watt")
                tables.add("cost_curve_robustness", left_out_firm=firm, **slope_columns(fit))
    return tables


def _add_curve(tables: Tables, panel: pd.DataFrame, specification: int, cost_basis: str) -> None:
    sample = sample_for(panel, specification, cost_basis)
    fit = fit_specification(sample, specification, cost_basis)
    key = {"grain": panel.grain.iloc[0], "specification": specification, "cost_basis": cost_basis}
    tables.add(
        "cost_curves",
        **key,
        **slope_columns(fit),
        experience_basis=panel.experience_basis.iloc[0],
        is_headline=False,
        first_period=sample.period.min(),
        last_period=sample.period.max(),
        firms=fit.firms,
        lags=fit.lags,
        r_squared=fit.r_squared,
    )
    for name, term in fit.terms.items():
        tables.add("cost_curve_terms", **key, term=name, **asdict(term))


def _headline(
    curves: list[dict[str, Any]], panels: dict[str, pd.DataFrame], wanted: int | None
) -> dict[str, Any] | None:
    """Per watt, at the grain with more observations, unless that one ends years before the other.

    A default specification must reach its grain's latest period.
    """
    reach = {grain: _last_full_year(panel) for grain, panel in panels.items()}
    recent = [grain for grain in panels if reach[grain] >= max(reach.values()) - _YEARS_BEHIND]
    for grain in sorted(recent, key=lambda grain: -len(panels[grain])):
        for number, curve in product([wanted] if wanted else _PREFERRED, curves):
            key = curve["grain"], curve["specification"], curve["cost_basis"]
            is_current = curve["last_period"] == panels[grain].period.max()
            if key == (grain, number, "per_watt") and (wanted or is_current):
                return curve
    return None


def _last_full_year(panel: pd.DataFrame) -> int:
    """A recent period of a firm or two does not bring an old panel up to date."""
    firms = panel.groupby("period").firm.transform("size")
    return int(panel.year[firms >= min(_ENOUGH_FIRMS, firms.max())].max())
