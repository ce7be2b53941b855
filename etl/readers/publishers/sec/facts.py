"""One value for each item and span of time, out of every filing's version of it."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from etl.parsing.currencies import CURRENCIES
from etl.readers.publishers.sec.tags import TAGS

_FORMS = re.compile(r"(10-K|10-Q|20-F|40-F|6-K)T?(/A)?")
_TAXONOMIES = ("us-gaap", "ifrs-full")
ROUNDING = 0.005


@dataclass(frozen=True)
class Fact:
    item: str
    start: date | None
    """None for a balance."""
    end: date
    value: float
    currency: str
    tag: str
    tag_group: int
    filed: str
    is_restated: bool = False


def read_facts(taxonomies: Mapping[str, Any]) -> list[Fact]:
    """The latest filed value, in the reporting currency. `fy` and `fp` date only the filing."""
    facts = list(_every_version(taxonomies))
    # A translation into dollars is given for a filing's latest year alone, so it is outnumbered.
    by_filing = Counter((fact.filed, fact.currency) for fact in facts)
    overall = Counter(fact.currency for fact in facts)
    reporting = {
        filed: max(overall, key=lambda currency: (by_filing[filed, currency], overall[currency]))
        for filed, _ in by_filing
    }
    versions = defaultdict(list)
    for fact in facts:
        if fact.currency == reporting[fact.filed]:
            versions[fact.item, fact.start, fact.end].append(fact)
    return [_latest(same) for same in versions.values()]


def _latest(versions: list[Fact]) -> Fact:
    best_group = min(fact.tag_group for fact in versions)
    versions = [fact for fact in versions if fact.tag_group == best_group]
    # Within one filing, a total is no smaller than a part that is tagged like it.
    latest = max(versions, key=lambda fact: (fact.filed, abs(fact.value)))
    first_filed = min(fact.filed for fact in versions)
    first = max(
        (fact for fact in versions if fact.filed == first_filed), key=lambda fact: abs(fact.value)
    )
    return replace(
        latest, is_restated=not math.isclose(first.value, latest.value, rel_tol=ROUNDING)
    )


def _every_version(taxonomies: Mapping[str, Any]) -> Iterator[Fact]:
    tags = [
        (item, group, tag)
        for item, groups in TAGS.items()
        for group, same in enumerate(groups)
        for tag in same
    ]
    for item, group, tag in tags:
        for taxonomy in _TAXONOMIES:
            units = taxonomies.get(taxonomy, {}).get(tag, {}).get("units", {})
            for currency, entries in units.items():
                for entry in entries if currency in CURRENCIES.values() else ():
                    if _FORMS.fullmatch(entry["form"]) and math.isfinite(entry["val"]):
                        start = date.fromisoformat(entry["start"]) if "start" in entry else None
                        end, name = date.fromisoformat(entry["end"]), f"{taxonomy}:{tag}"
                        yield Fact(
                            item,
                            start,
                            end,
                            float(entry["val"]),
                            currency,
                            name,
                            group,
                            entry["filed"],
                        )
