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
SECTIONS: dict[str, Writer] = {
    "changes": changes.section,
    "sustainable_price": sustainable_price.section,
    "this_month": this_month.section,
    "what_if": what_if.section,
    "firms": firms.section,
    "polysilicon": polysilicon.section,
    "price_fall": price_fall.section,
    "sensitivity": sensitivity.section,
    "cross_checks": cross_checks.section,
    "cost_learning": cost_learning.section,
    "experience": experience.section,
    "next_months": next_months.section,
    "forecast": forecast.section,
    "deployment": deployment.section,
    "track_record": track_record.section,
    "policy": policy.section,
    "caveats": caveats.section,
    # Each section's own are in `templates/notes`.
    "notes": lambda _: Section("notes", "Appendix: tests, omissions and tables"),
    "data_gaps": data_gaps.section,
    "price_models": price_models.section,
    "sources": sources.section,
}
