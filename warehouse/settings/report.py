"""Settings for what the report shows."""

from typing import Annotated, Literal, get_args

from pydantic import Field

from warehouse.settings.section import Section

SectionName = Literal[
    "changes",
    "sustainable_price",
    "this_month",
    "what_if",
    "firms",
    "polysilicon",
    "price_fall",
    "sensitivity",
    "cross_checks",
    "cost_learning",
    "experience",
    "next_months",
    "forecast",
    "deployment",
    "track_record",
    "policy",
    "caveats",
    "notes",
    "data_gaps",
    "price_models",
    "sources",
]


class Report(Section):
    title: Annotated[str, Field(min_length=1, max_length=120)] = "Solar module costs and prices"
    """The title, on page one and at the foot of each page."""
    currency: Literal["USD", "EUR", "CNY"] = "USD"
    """The report's money, at each period's average rate. The warehouse stays in US dollars."""
    sections: list[SectionName] = list(get_args(SectionName))
    """The sections to show, in order. Page one gives the answers of those that have one."""
