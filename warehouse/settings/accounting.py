"""Settings for real dollars, the sustainable price and the cost learning curve."""

from itertools import pairwise
from typing import Annotated, Literal

from pydantic import Field, field_validator

from warehouse.settings.section import Life, Positive, Rate, Section, Share, Year

Quarter = Annotated[str, Field(pattern=r"^[12]\d{3}Q[1-4]$")]


class Money(Section):
    deflator: Literal["cpi", "gdp_deflator"] = "cpi"
    """The US price index behind real dollars: "cpi" or "gdp_deflator"."""
    base_year: Year | None = Field(default=None, examples=[2024])
    """The year of real dollars. If unset, the index's latest full year."""


class FirmAssumptions(Section):
    """Each of these replaces the setting of the same name, for one firm."""

    cost_of_capital: Rate | None = None
    tax_rate: Rate | None = None
    equipment_life_years: Life | None = None
    facility_life_years: Life | None = None
    equipment_tax_life_years: Life | None = None
    facility_tax_life_years: Life | None = None
    utilisation: Share | None = None


class Esp(Section):
    cost_of_capital: Rate = 0.13
    """Weighted average cost of capital, r, as a fraction."""
    tax_rate: Rate = 0.15
    """Corporate income tax rate, alpha, as a fraction."""
    equipment_life_years: Life = 10
    """Years for which equipment produces."""
    facility_life_years: Life = 30
    """Years for which a building is used."""
    equipment_tax_life_years: Life = 10
    """Years of straight-line tax depreciation for equipment."""
    facility_tax_life_years: Life = 20
    """Years of straight-line tax depreciation for buildings."""
    utilisation: Share = 1.0
    """Output as a share of nameplate capacity, CF."""
    equipment_cost_factor: Share = 0.79
    """Each year's equipment cost as a share of the year before's, eta."""
    estimate_equipment_cost_factor: bool = False
    """Estimate eta from the makers' region's equipment costs, in place of the factor above."""
    equipment_cost_path: Literal["evidence", "constant"] = "evidence"
    """After 2016: through each equipment_cost on record ("evidence"), or on by eta ("constant")."""
    efficiency_adjustment: bool = True
    """Buildings cost less per watt as modules get more efficient."""
    benchmark_year: Year = 2007
    """The year to which the two benchmark costs belong."""
    equipment_cost_usd_per_w: Positive = 1.42
    """Benchmark cost of equipment for one watt a year, ingot to module."""
    facility_cost_usd_per_w: Positive = 0.08
    """Benchmark cost of buildings for one watt a year."""
    own_capacity_cost: Literal["within_history", "always", "never"] = "never"
    """Use a firm's own capacity cost "never", "always", or in its years ("within_history")."""
    capex_lag_years: Annotated[int, Field(ge=0, le=3)] = 1
    """Years from spending to the capacity that it pays for."""
    market_price_ratios: bool = True
    """Count cells and wafers at their market price where it is known. False: always as below."""
    cell_price_ratio: Share = 0.55
    """Cell price over module price, for periods with no cell price."""
    wafer_price_ratio: Share = 0.38
    """Wafer price over module price, for periods with no wafer price."""
    price_region: str = "China"
    """The market where you buy, whose monthly price leads the report."""
    makers_region: str = "China"
    """Where the makers produce. Its module_price is their export price, with its export_tax."""
    export_regions: list[str] = Field(default=[], examples=[["Brazil"]])
    """Other markets whose prices you load as the makers' export prices, free on board."""
    significance_level: Annotated[float, Field(gt=0, le=0.5)] = 0.05
    """The level of the test of ASP = ESP."""
    excluded_firms: list[str] = Field(default=[], examples=[["YGE"]])
    """Firms to show but leave out of the industry figure, its tests and its cost curve."""
    firms: dict[str, FirmAssumptions] = Field(
        default={}, examples=[{"FSLR": FirmAssumptions(tax_rate=0.21, cost_of_capital=0.1)}]
    )
    """A firm's own cost_of_capital, tax_rate, utilisation, or any of the four lives."""


class CostCurve(Section):
    experience: Literal["auto", "sample", "world"] = "auto"
    """The firms' own output ("sample") or "world" capacity. "auto": sample, unless it is patchy."""
    initial_experience_mw: Annotated[float, Field(ge=0)] | None = Field(
        default=None, examples=[500.0]
    )
    """What the firms had made before their records. If unset, their share of world capacity."""
    stable_regimes: list[Annotated[list[Quarter], Field(min_length=2, max_length=2)]] = Field(
        default=[["2009Q3", "2010Q4"], ["2012Q1", "2013Q4"]]
    )
    """First and last quarter of each spell of steady polysilicon prices (specifications 3, 4)."""
    specification: Literal[1, 2, 3, 4] | None = Field(default=None, examples=[1])
    """The curve, 1 to 4, that projects ESP. If unset, the first of 3, 2, 1 to reach the present."""
    period_cost_years: Life = 3
    """The projection holds R&D and SG&A per watt at each firm's median over this many years."""

    @field_validator("stable_regimes")
    @classmethod
    def _run_forward(cls, regimes: list[list[str]]) -> list[list[str]]:
        if any(first > last for first, last in regimes) or any(
            earlier[1] >= later[0] for earlier, later in pairwise(regimes)
        ):
            raise ValueError("regimes must be in time order, and must not overlap")
        return regimes
