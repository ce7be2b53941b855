"""The ESP's path from one period's accounts (Reichelstein and Sahoo, section 4.2).

Core cost follows the cost curve, equipment cost its own path, and the rest stays as it is. Today's
projection and its hindcasts both come from here.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from pvcost.analyses.costs.cost_panel import (
    PERIODS_A_YEAR,
    fit_specification,
    read_panel,
    sample_for,
)
from pvcost.analyses.deployment import years_on_path
from pvcost.models import CostCurveFit, ModelError
from warehouse.queries import Connection, Row, fetch_row, fetch_rows
from warehouse.schema.what_if import what_if
from warehouse.settings import Settings

CapacityCosts = dict[str, dict[int, float]]
"""For the firms of each period: their real capacity cost in its year and in each later one."""

_COSTS = """
    with latest as (from staging.industry_firms where grain = $1),
    usual as (
        select firm, latest.period, median(earlier.period_cost_real_usd_per_w) as period_cost
        from latest
        join latest as earlier using (firm)
        where earlier.start_date <= latest.start_date
            and earlier.start_date > latest.start_date - to_years($2::integer)
        group by firm, latest.period
    ),
    output as (
        select period, sum(output_mw order by firm) as output_mw,
            any_value(world_output_mw) as world_output_mw
        from mart.firm_output where grain = $1 group by period
    ),
    shares as (
        select
            period,
            sum(output_mw) over last_year / sum(world_output_mw) over last_year as world_share
        from output
        window last_year as (order by period rows $3 - 1 preceding)
    )
    select
        period,
        any_value(start_date) as start_date,
        any_value(end_date) as end_date,
        weighted_mean(core_cost_real_usd_per_w, shipments_me_mw) as core_cost,
        weighted_mean(period_cost, shipments_me_mw) as period_cost,
        any_value(base_year) as base_year,
        any_value(world_share) as world_share,
        map_from_entries(list((firm, shipments_me_mw))) as shipments
    from latest
    join usual using (firm, period)
    left join shares using (period)
    group by period
"""
_CAPACITY_COSTS = """
    with by_year as (
        select
            period,
            charges.year,
            weighted_mean(
                to_real * (
                    equipment_tax_factor * equipment_cost_usd_per_w * charge / utilisation
                    + facility_tax_factor * facility_charge_usd_per_w
                ),
                shipments_me_mw
            ) as cost
        from staging.industry_firms as firms
        join ({costs}) using (firm, year)
        join mart.firm_assumptions using (firm)
        join ({charges}) as charges using (cost_of_capital, equipment_life_years)
        where grain = ? and charges.year >= firms.year
        group by period, charges.year
    )
    select period, map_from_entries(list((year, cost))) from by_year group by period
"""


@dataclass(frozen=True)
class Accounts:
    """What a projection can start from, in each period of the headline cost curve."""

    curve: Row
    sample: pd.DataFrame
    costs: dict[str, Row]

    @classmethod
    def read(cls, connection: Connection, settings: Settings) -> Self:
        curve = fetch_row(connection, "from results.cost_curves where is_headline")
        if curve is None:
            raise ModelError("there is no cost learning curve to project along")
        sample = sample_for(read_panel(connection, curve.grain), curve.specification, "per_watt")
        usual_years, per_year = settings.cost_curve.period_cost_years, PERIODS_A_YEAR[curve.grain]
        costs = fetch_rows(connection, _COSTS, curve.grain, usual_years, per_year)
        return cls(curve, sample, {row.period: row for row in costs})

    def start(self, period: str, fitted_until: str, capacity_costs: CapacityCosts) -> "Start":
        sample = self.sample[self.sample.period <= fitted_until]
        fit = fit_specification(sample, self.curve.specification, "per_watt")
        last = sample.assign(residual=fit.residuals)[sample.period == period]
        costs, per_year = self.costs[period], PERIODS_A_YEAR[self.curve.grain]
        share = 1.0 if self.curve.experience_basis == "world" else costs.world_share
        if share is None:
            raise ModelError(f"world output is not known for {period}")
        return Start(
            fit=fit,
            costs=costs,
            capacity_costs=capacity_costs[period],
            residual=float(np.average(last.residual, weights=last.firm.map(costs.shipments))),
            experience_mw=last.experience_mw.iloc[0],
            end=(last.time.iloc[0] + 1) / per_year,
            periods_a_year=per_year,
            world_share=share,
        )


@dataclass(frozen=True)
class Start:
    """One period's accounts, with the cost curve that they are carried along."""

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

    def project(self, capacity: dict[int, float]) -> pd.DataFrame:
        """The ESP and its parts in each later year that has a world capacity."""
        last_full_year = int(self.end) - 1
        years = np.array(years_on_path(capacity, after=last_full_year))
        world = np.array([capacity[year] for year in years])
        before = capacity[last_full_year]
        world_at_start = before * (world[0] / before) ** (self.end % 1)
        # The firms keep their share of world output.
        experience = self.experience_mw + self.world_share * (world - world_at_start)
        core_cost = self.fit.project(
            cost=self.costs.core_cost,
            residual=self.residual,
            experience=self.experience_mw,
            future_experience=experience,
            periods_ahead=(years + 1 - self.end) * self.periods_a_year,
        ).median
        capacity_cost = np.array([self.capacity_costs[year] for year in years])
        return pd.DataFrame(
            {
                "year": years,
                "experience_mw": experience,
                "core_cost_real_usd_per_w": core_cost,
                "period_cost_real_usd_per_w": self.costs.period_cost,
                "capacity_cost_real_usd_per_w": capacity_cost,
                "esp_real_usd_per_w": core_cost + self.costs.period_cost + capacity_cost,
            }
        )


def read_capacity_costs(
    connection: Connection, grain: str, evidence_until: int | None = None
) -> CapacityCosts:
    """Capacity costs by all the equipment costs on record, or by those up to a year."""

    def as_known(relation: str) -> str:
        if evidence_until is None:
            return f"from {relation}"
        known = {"staging.equipment_assumptions": f"{evidence_until} as evidence_until"}
        return what_if(relation, known)

    query = _CAPACITY_COSTS.format(
        costs=as_known("mart.capacity_costs"), charges=as_known("staging.equipment_charges")
    )
    return dict(connection.execute(query, [grain]).fetchall())
