"""Settings for the model of a feed-in tariff's effect on demand and cost."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from warehouse.settings.section import Life, Positive, Rate, Section

Variable = Literal[
    "cost",
    "demand",
    "return_margin",
    "return_ratio",
    "pull_margin",
    "pull_ratio",
    "tariff",
    "reference_price",
    "input_price",
    "market_structure",
    "production",
    "domestic_experience",
    "global_experience",
    "rd_mean",
    "green_vote",
    "gdp",
]
Equations = dict[Variable, Annotated[list[Variable], Field(min_length=1)]]

PAPER_EQUATIONS: Equations = {
    "cost": [
        "demand",
        "input_price",
        "market_structure",
        "production",
        "domestic_experience",
        "global_experience",
        "rd_mean",
    ],
    "demand": ["cost", "return_margin", "green_vote", "gdp"],
    "return_margin": ["cost", "pull_margin"],
}


class Policy(Section):
    region: str = "Germany"
    """The country whose tariff is studied."""
    yield_kwh_per_kw: Positive = 950
    """A rooftop system's yearly output. This and the next three turn its price into an LCOE."""
    life_years: Life = 20
    """Years for which it produces."""
    operating_cost_share: Rate = 0.015
    """Its yearly operating cost, as a fraction of its price."""
    discount_rate: Rate = 0.04
    """The owner's real discount rate, as a fraction."""
    equations: Equations = Field(default={}, examples=[PAPER_EQUATIONS])
    """Each variable with those that explain it. If unset, as many of these as the data bear."""

    @model_validator(mode="after")
    def _can_be_estimated(self) -> Self:
        for dependent, terms in self.equations.items():
            if len({dependent, *terms}) <= len(terms):
                raise ValueError(f"the equation for {dependent} names a variable twice")
            for term in ("return_margin", "return_ratio"):
                if term in terms and term not in self.equations and "cost" in self.equations:
                    raise ValueError(f"{term} holds cost, so it needs an equation of its own")
        return self
