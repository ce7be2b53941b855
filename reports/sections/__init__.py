"""One section a file: query the warehouse, draw the charts, and word the finding."""

from collections.abc import Callable

from reports.edition import Edition
from reports.sections import (
    caveats,
    changes,
    cost_learning,
    cross_checks,
    data_gaps,
    deployment,
    experience,
    firms,
    forecast,
    next_months,
    offer,
    policy,
    polysilicon,
    price_fall,
    price_models,
    sensitivity,
    sources,
    sustainable_price,
    this_month,
    track_record,
    what_if,
)
from reports.sections.section import Section

# One with nothing to say gives None.
Writer = Callable[[Edition], Section | None]

# Under the names in `report.sections`, which gives their order.
BODY: dict[str, Writer] = {
    "changes": changes.section,
    "offer": offer.section,
    "this_month": this_month.section,
    "next_months": next_months.section,
    "what_if": what_if.section,
    "sustainable_price": sustainable_price.section,
    "firms": firms.section,
    "price_fall": price_fall.section,
    "experience": experience.section,
    "forecast": forecast.section,
    "track_record": track_record.section,
    "caveats": caveats.section,
}
APPENDIX: dict[str, Writer] = {
    "polysilicon": polysilicon.section,
    "sensitivity": sensitivity.section,
    "cross_checks": cross_checks.section,
    "cost_learning": cost_learning.section,
    "deployment": deployment.section,
    "policy": policy.section,
    # Each section's own are in `templates/notes`.
    "notes": lambda _: Section("notes", "Tests, omissions and tables"),
    "data_gaps": data_gaps.section,
    "price_models": price_models.section,
    "sources": sources.section,
}
SECTIONS = BODY | APPENDIX
