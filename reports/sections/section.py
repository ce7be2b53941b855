"""What each section hands to the report, and helpers for gathering it."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from reports.edition import Edition, R
from reports.report import Finding
from reports.rows import Record


@dataclass(frozen=True)
class Section:
    name: str
    """Its anchor, and its template in `templates/sections`."""
    title: str
    context: dict[str, Any] = field(default_factory=dict)
    finding: Finding | None = None
    """Its answer for page one."""


def grouped(rows: Iterable[R], column: str) -> dict[Any, list[R]]:
    groups: dict[Any, list[R]] = {}
    for row in rows:
        groups.setdefault(getattr(row, column), []).append(row)
    return groups


class Omission(Record):
    """A row of `results.omissions`."""

    reason: str


def omissions(edition: Edition, *analyses: str) -> list[Omission]:
    return edition.rows(Omission, "from results.omissions where analysis in ?", list(analyses))


def leading_grain(edition: Edition) -> str:
    """Year, half or quarter: the grain of the industry's headline period."""
    query = "select grain from mart.asp_vs_esp where is_headline"
    return edition.value(query) or "year"


def milestone_years(edition: Edition) -> list[int]:
    """List the years five and ten past the capacity record, and the last forecast, unless past."""
    query = "select list(distinct year order by year) from results.deployment"
    years = edition.value(query)
    this_year = edition.day.year
    return sorted(year for year in {*years[4:10:5], years[-1]} if year >= this_year)


def publishers(edition: Edition, source_ids: Iterable[str]) -> list[str]:
    query = """
        select distinct regexp_replace(publisher, '^Derived from ', '') as publisher
        from mart.sources where source_id in ? order by all
    """
    names = edition.values(query, list(set(source_ids)))
    return ["your own figures" if name == "user" else name for name in names]
