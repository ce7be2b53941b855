"""Do these figures agree with what others have stated?"""

from statistics import median

from reports.edition import Edition
from reports.rows import Record
from reports.sections.section import Section, grouped

_COMPARISONS = """
    select comparisons.*, coalesce(name, subject) as name, publisher
    from mart.outside_comparisons as comparisons
    left join mart.firms on firm = subject
    join mart.sources using (source_id)
    where difference is not null
    order by unit <> 'USD/W', measure not like 'stated%', measure, name, period, stated_usd
"""


class Comparison(Record):
    """A row of `mart.outside_comparisons`."""

    difference: float
    is_same_period: bool


def section(edition: Edition) -> Section | None:
    rows = edition.rows(Comparison, _COMPARISONS)
    if not rows:
        return None
    alike = [abs(row.difference) for row in rows if row.is_same_period]
    context = {
        "measures": grouped(rows, "our_measure"),
        "alike": len(alike),
        "typical": median(alike) if alike else None,
        "largest": max(alike, default=None),
    }
    return Section("cross_checks", "Do these figures agree with what others state?", context)
