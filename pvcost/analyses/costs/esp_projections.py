"""Where the sustainable price is heading (Reichelstein and Sahoo, section 4.2).

Core cost follows the cost curve, equipment cost its own path, and the rest stays as it is.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from pvcost.analyses.costs.cost_panel import (
    PERIODS_A_YEAR,
    fit_specification,
    read_panel,
    sample_for,
)
from pvcost.analyses.deployment import capacity_path, years_on_path
from pvcost.analyses.tables import Tables
from pvcost.models import CostCurveFit, ModelError
from warehouse.queries import Connection, Row, fetch_row, fetch_value
from warehouse.settings import Settings

_LATEST_COSTS = """
    with latest as (from staging.industry_firms where period = $1),
    usual as (
        select firm, median(earlier.period_cost_real_usd_per_w) as period_cost
        from latest
        join staging.industry_firms as earlier using (firm, grain)
        where earlier.start_date <= latest.start_date
            and earlier.start_date > latest.start_date - to_years($2::integer)
        group by firm
    )
    select
        weighted_avg(core_cost_real_usd_per_w, shipments_me_mw) as core_cost,
        weighted_avg(period_cost, shipments_me_mw) as period_cost,
        any_value(base_year) as base_year,
        map_from_entries(list((firm, shipments_me_mw))) as shipments
    from latest
    join usual using (firm)
"""
_CAPACITY_COSTS = """
    select
        charges.year,
        weighted_avg(
            to_real * (
                equipment_tax_factor * equipment_cost_usd_per_w * charge / utilisation
                + facility_tax_factor * facility_charge_usd_per_w
            ),
            shipments_me_mw
        )
    from staging.industry_firms
    join mart.capacity_costs using (firm, year)
    join mart.firm_assumptions using (firm)
    join staging.equipment_charges as charges using (cost_of_capital, equipment_life_years)
    where period = ?
    group by charges.year
"""
_EARLY_READINGS = "select list(period) from mart.asp_vs_esp where is_early_reading"
_WORLD_SHARE = """
    with recent as (
        select sum(output_mw) as output_mw, any_value(world_output_mw) as world_output_mw
        from mart.firm_output
        where grain = period_grain($1) and period <= $1
        group by period order by period desc limit $2
    )
    select sum(output_mw) / sum(world_output_mw) as share from recent
"""


@dataclass(frozen=True)
class _Start:
    """The last period of the cost curve's sample that is more than an early reading."""

    period: str
    fit: CostCurveFit
    costs: Row
    capacity_costs: dict[int, float]
    """By year, for the firms of that period."""
    residual: float
    experience_mw: float
    end: float
    """When the period ends, in years: 2013.5 for 2013Q2."""
    periods_a_year: int
    world_share: float


def analyse(connection: Connection, settings: Settings) -> Tables:
    tables = Tables("esp_projections")
    with tables.attempt("the ESP projection"):
        start = _start(connection, settings)
        for scenario in settings.scenarios.deployment:
            path = _project(start, capacity_path(connection, scenario))
            shared = {"scenario": scenario, "base_year": start.costs.base_year}
            for row in path.to_dict("records"):
                tables.add("esp_projections", **shared, **row, from_period=start.period)
            for target in settings.forecast.target_prices:
                tables.add("esp_targets", **shared, **_years_to_reach(path, target))
    return tables


def _start(connection: Connection, settings: Settings) -> _Start:
    curve = fetch_row(connection, "from results.cost_curves where is_headline")
    if curve is None:
        raise ModelError("there is no cost learning curve to project along")
    sample = sample_for(read_panel(connection, curve.grain), curve.specification, "per_watt")
    fit = fit_specification(sample, curve.specification, "per_watt")
    settled = set(sample.period) - set(fetch_value(connection, _EARLY_READINGS) or ())
    period = max(settled, default=curve.last_period)
    last = sample.assign(residual=fit.residuals)[sample.period == period]
    per_year = PERIODS_A_YEAR[curve.grain]
    costs = fetch_row(connection, _LATEST_COSTS, period, settings.cost_curve.period_cost_years)
    world = fetch_row(connection, _WORLD_SHARE, period, per_year)
    assert costs
    assert world
    share = 1.0 if curve.experience_basis == "world" else world.share
    if share is None:
        raise ModelError(f"world output is not known for {period}")
    return _Start(
        period=period,
        fit=fit,
        costs=costs,
        capacity_costs=dict(connection.execute(_CAPACITY_COSTS, [period]).fetchall()),
        residual=float(np.average(last.residual, weights=last.firm.map(costs.shipments))),
        experience_mw=last.experience_mw.iloc[0],
        end=(last.time.iloc[0] + 1) / per_year,
        periods_a_year=per_year,
        world_share=share,
    )


def _project(start: _Start, capacity: dict[int, float]) -> pd.DataFrame:
    last_full_year = int(start.end) - 1
    years = np.array(years_on_path(capacity, after=last_full_year))
    world = np.array([capacity[year] for year in years])
    before = capacity[last_full_year]
    world_at_start = before * (world[0] / before) ** (start.end % 1)
    # The firms keep their share of world output.
    experience = start.experience_mw + start.world_share * (world - world_at_start)
    core = start.fit.project(
        cost=start.costs.core_cost,
        residual=start.residual,
        experience=start.experience_mw,
        future_experience=experience,
        periods_ahead=(years + 1 - start.end) * start.periods_a_year,
    )
    capacity_cost = np.array([start.capacity_costs[year] for year in years])
    others = start.costs.period_cost + capacity_cost
    low, high = core.band(0.95)
    return pd.DataFrame(
        {
            "year": years,
            "experience_mw": experience,
            "core_cost_real_usd_per_w": core.median,
            "period_cost_real_usd_per_w": start.costs.period_cost,
            "capacity_cost_real_usd_per_w": capacity_cost,
            "esp_real_usd_per_w": core.median + others,
            "esp_low_95_real_usd_per_w": low + others,
            "esp_high_95_real_usd_per_w": high + others,
        }
    )


def _years_to_reach(path: pd.DataFrame, target: float) -> dict[str, float | None]:
    def first_year(column: str) -> int | None:
        return min(path.year[path[f"{column}_real_usd_per_w"] <= target], default=None)

    return {
        "target_real_usd_per_w": target,
        "year_reached": first_year("esp"),
        "earliest_year": first_year("esp_low_95"),
        "latest_year": first_year("esp_high_95"),
    }
