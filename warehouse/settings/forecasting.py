"""Settings for the price models and their scenarios."""

from typing import Annotated

from pydantic import Field, field_validator

from warehouse.settings.section import Positive, Section, Year


class Forecast(Section):
    first_year: Year = 1976
    """The first year of World prices that the models are fitted on."""
    years_ahead: Annotated[int, Field(ge=1, le=50)] = 10
    """How far past the latest year of World capacity to forecast."""
    target_prices: list[Positive] = Field(default=[0.1, 0.05])
    """Real USD/W. The results say when, and how likely, each is to be reached."""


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
