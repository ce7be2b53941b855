"""Settings for the price models and their scenarios."""

from typing import Annotated, Self

from pydantic import Field, field_validator, model_validator

from warehouse.settings.section import Positive, Rate, Section, Share, Year

Years = Annotated[list[Year], Field(min_length=2, max_length=2)]


class Forecast(Section):
    first_year: Year = 1976
    """The first year of World prices that the models are fitted on."""
    years_ahead: Annotated[int, Field(ge=1, le=50)] = 10
    """How far past the latest year of World capacity to forecast."""
    target_prices: list[Positive] = Field(default=[0.1, 0.05])
    """Real USD/W. The results say when, and how likely, each is to be reached."""
    seed: Annotated[int, Field(ge=0)] = 0
    """For the simulations: the noise experiment, the break search and Dunnett's test."""

    @field_validator("target_prices")
    @classmethod
    def _each_once(cls, prices: list[float]) -> list[float]:
        return list(dict.fromkeys(prices))


class Studies(Section):
    drivers: Annotated[list[str], Field(max_length=6)] = Field(
        default=["polysilicon_price", "silver_price", "plant_size", "rd_stock"]
    )
    """Yearly World series to try beside experience. Any that is loaded will do."""
    rd_depreciation: Rate = 0.1
    """The share of the R&D knowledge stock (rd_stock, from public_rd) that is lost each year."""
    rd_lag_years: Annotated[int, Field(ge=0, le=20)] = 2
    """Years from R&D spending to knowledge."""
    relative_error: Share = 0.1
    """The error assumed for each price in the weighted fit, as a fraction."""
    oldest_relative_error: Share | None = Field(default=None, examples=[0.5])
    """If set, the error falls in a straight line from this, in the first year, to the above."""
    training_years: Years = Field(default=[1996, 2017])
    """First and last year on which curves are fitted for the validation split."""
    validation_years: Years = Field(default=[2018, 2022])
    """First and last year on which they are then judged."""
    chow_year: Year = 1991
    """The date of the Chow test. Parente et al. found a break in 1991."""

    @model_validator(mode="after")
    def _validate_after_training(self) -> Self:
        (first, last), (start, end) = self.training_years, self.validation_years
        if not first <= last < start <= end:
            raise ValueError("validation_years must follow training_years")
        if len(set(self.drivers)) < len(self.drivers):
            raise ValueError("a driver is named twice")
        return self


class Deployment(Section):
    additions_gw: Positive | None = None
    """World capacity added in the first forecast year. If unset, the last on record, grown."""
    growth: Annotated[float, Field(gt=-1, le=1)] = 0.0
    """Yearly growth of the additions, as a fraction."""
    ceiling_tw: Positive | None = None
    """Instead of additions and growth: slow from the last year's growth toward this capacity."""

    @model_validator(mode="after")
    def _follow_one_rule(self) -> Self:
        if self.ceiling_tw and (self.additions_gw or self.growth):
            raise ValueError("give ceiling_tw, or additions_gw and growth, but not both")
        return self


class Silicon(Section):
    price_usd_per_kg: Positive
    """The real price that polysilicon moves to, in a straight line from its latest."""
    years: Annotated[int, Field(ge=1, le=50)] = 10
    """How long that takes. It then stays there."""


# No history identifies a ceiling. Goldschmidt et al., "Technological learning for resource
# efficient terawatt scale photovoltaics" (2021), put the need in 2050 at 20 to 80 TW.
USUAL_CEILING_TW = 40.0
DEFAULT_DEPLOYMENT = {
    "low": Deployment(growth=-0.05),
    "central": Deployment(ceiling_tw=USUAL_CEILING_TW),
    "high": Deployment(growth=0.15),
}
HEADLINE_SCENARIO = "central"


class Scenarios(Section):
    deployment: dict[str, Deployment] = DEFAULT_DEPLOYMENT
    """Paths of world capacity, by name. Yours join these; "central" gives the headline."""

    silicon: dict[str, Silicon] = Field(
        default={"low": Silicon(price_usd_per_kg=5), "high": Silicon(price_usd_per_kg=20)}
    )
    """Paths of the polysilicon price, by name. Yours replace these."""

    @field_validator("deployment")
    @classmethod
    def _keep_defaults(cls, given: dict[str, Deployment]) -> dict[str, Deployment]:
        return DEFAULT_DEPLOYMENT | given
