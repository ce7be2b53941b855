"""The paper's four specifications of the cost learning curve, on rows of `mart.cost_panel`."""

import pandas as pd

from pvcost.models import CostCurveFit, ModelError, fit_cost_curve
from warehouse.queries import Connection

PERIODS_A_YEAR = {"quarter": 4, "half": 2, "year": 1}
_WATTS_OF_SUN_PER_M2 = 1000
_PANEL = """
    select *, (12 * year + month(start_date) - 1) // period_months(period) as time
    from mart.cost_panel
    where grain = ? and experience_mw > 0
    order by firm, period
"""


def read_panel(connection: Connection, grain: str) -> pd.DataFrame:
    return connection.execute(_PANEL, [grain]).df()


def sample_for(panel: pd.DataFrame, specification: int, cost_basis: str) -> pd.DataFrame:
    """The rows that have what the specification needs."""
    if cost_basis == "per_m2":
        panel = _having(panel, "efficiency", "no module_efficiency is loaded for these years")
    if specification >= 2:
        panel = _having(panel, "plant_size_mw", "no firm has a plant_size")
    if specification >= 3:
        panel = _having(panel, "regime", "no period lies in cost_curve.stable_regimes")
    if specification == 4 and panel.regime.nunique() < 2:
        raise ModelError("it needs periods in two of cost_curve.stable_regimes")
    return panel


def fit_specification(sample: pd.DataFrame, specification: int, cost_basis: str) -> CostCurveFit:
    per_area = cost_basis == "per_m2"
    watts = sample.efficiency * _WATTS_OF_SUN_PER_M2 if per_area else 1
    controls = {}
    if specification >= 2:
        controls["plant_size_km2" if per_area else "plant_size_mw"] = sample.plant_size_mw / watts
    if specification == 4:
        for regime in sorted(set(sample.regime))[1:]:
            controls[f"regime_{regime}"] = sample.regime == regime
    experience = sample.experience_km2 if per_area else sample.experience_mw
    cost = sample.core_cost_real_usd_per_w * watts
    return fit_cost_curve(sample.firm, sample.time, experience, cost, controls)


def _having(panel: pd.DataFrame, column: str, reason: str) -> pd.DataFrame:
    if panel[column].isna().all():
        raise ModelError(reason)
    return panel.dropna(subset=column)
