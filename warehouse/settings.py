"""The assumptions in `pvcost.toml`, with their defaults and limits."""

import difflib
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field, ValidationError, field_validator

from warehouse.errors import SettingsError

Year = Annotated[int, Field(ge=1900, le=2200)]
Life = Annotated[int, Field(ge=1, le=100)]
Rate = Annotated[float, Field(ge=0, lt=1)]
Share = Annotated[float, Field(gt=0, le=1)]
Positive = Annotated[float, Field(gt=0)]


class Section(BaseModel):
    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        strict=True,
        allow_inf_nan=False,
        use_attribute_docstrings=True,
    )


class Money(Section):
    deflator: Literal["cpi", "gdp_deflator"] = "cpi"
    """The US price index behind real dollars: "cpi" or "gdp_deflator"."""
    base_year: Year | None = Field(default=None, examples=[2024])
    """The year of real dollars. If unset, the index's latest full year."""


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
    benchmark_year: Year = 2007
    """The year to which the two benchmark costs belong."""
    equipment_cost_usd_per_w: Positive = 1.42
    """Benchmark cost of equipment for one watt a year, ingot to module."""
    facility_cost_usd_per_w: Positive = 0.08
    """Benchmark cost of buildings for one watt a year."""
    market_price_ratios: bool = True
    """Count cells and wafers at their market price where it is known. False: always as below."""
    cell_price_ratio: Share = 0.55
    """Cell price over module price, for periods with no cell price."""
    wafer_price_ratio: Share = 0.38
    """Wafer price over module price, for periods with no wafer price."""
    price_region: str = "China"
    """The market whose prices come first where several regions have them."""


class Forecast(Section):
    first_year: Year = 1976
    """The first year of World prices that the models are fitted on."""
    years_ahead: Annotated[int, Field(ge=1, le=50)] = 10
    """How far past the latest year of World capacity to forecast."""


class Deployment(Section):
    additions_gw: Positive
    """World capacity added in the first forecast year."""
    growth: Annotated[float, Field(gt=-1, le=1)] = 0.0
    """Yearly growth of the additions, as a fraction."""


# SolarPower Europe's Global Market Outlook 2025-2029 goes from 2.2 TW in 2024 to 5.3 TW (low)
# or 7.2 TW (high) in 2029. Its base is above IRENA's, so only its additions are used.
DEFAULT_DEPLOYMENT = {
    "low": Deployment(additions_gw=620),
    "central": Deployment(additions_gw=810),
    "high": Deployment(additions_gw=1000),
}
HEADLINE_SCENARIO = "central"


class Scenarios(Section):
    deployment: dict[str, Deployment] = DEFAULT_DEPLOYMENT
    """Paths of world capacity, by name. Yours join these; "central" gives the headline."""

    @field_validator("deployment")
    @classmethod
    def _keep_defaults(cls, given: dict[str, Deployment]) -> dict[str, Deployment]:
        return DEFAULT_DEPLOYMENT | given


class Publishing(Section):
    wait_seconds: Annotated[float, Field(ge=0)] = 20
    """How long to wait for another run or a read-write session before giving up."""


class Settings(Section):
    money: Money = Money()
    """Real dollars."""
    esp: Esp = Esp()
    """The sustainable price. The defaults are Reichelstein and Sahoo's, but for the cell ratio."""
    forecast: Forecast = Forecast()
    """The experience curve and the price forecast."""
    scenarios: Scenarios = Scenarios()
    """What the forecasts assume about the future."""
    publishing: Publishing = Publishing()
    """Swapping a new warehouse in."""


def read_settings(path: Path) -> Settings:
    """The settings in `path`, or the defaults where there is no such file."""
    if not path.exists():
        return Settings()
    try:
        return Settings.model_validate(tomllib.loads(path.read_text(encoding="utf-8-sig")))
    except UnicodeDecodeError:
        raise SettingsError(f"{path} is not UTF-8 text. Save it as UTF-8.") from None
    except tomllib.TOMLDecodeError as error:
        raise SettingsError(f"{path} is not valid TOML: {error}") from None
    except ValidationError as error:
        problems = "\n".join(f"  {_explain(dict(problem))}" for problem in error.errors())
        raise SettingsError(f"{path} cannot be used:\n{problems}") from None


def _explain(problem: dict[str, Any]) -> str:
    name = ".".join(str(part) for part in problem["loc"])
    if problem["type"] == "extra_forbidden":
        near = difflib.get_close_matches(name, list(_setting_names(Settings)), n=1)
        return f"{name}: no such setting." + (f" Did you mean {near[0]}?" if near else "")
    if problem["type"] == "missing":
        return f"{name}: must be given."
    return f"{name} = {problem['input']!r}: {problem['msg']}."


def _setting_names(section: type[Section], prefix: str = "") -> Iterator[str]:
    for name, field in section.model_fields.items():
        yield prefix + name
        if isinstance(field.default, Section):
            yield from _setting_names(type(field.default), f"{prefix}{name}.")
