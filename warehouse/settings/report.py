"""Settings for what the report shows."""

from typing import Annotated, Literal, get_args

from pydantic import Field

from warehouse.settings.section import Section

SectionName = Literal[
    # The body: a buyer's questions, then an analyst's.
    "changes",
    "offer",
    "this_month",
    "next_months",
    "what_if",
    "sustainable_price",
    "firms",
    "price_fall",
    "experience",
    "forecast",
    "track_record",
    "caveats",
    # The appendix.
    "polysilicon",
    "sensitivity",
    "cross_checks",
    "cost_learning",
    "deployment",
    "policy",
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
    """The sections to show, in order, with the appendix's last. Page one gives their answers."""
