"""Facts over spans of days, as fiscal years and their quarters.

A fiscal year is named for the calendar year in which it ends. Its quarters count from its start.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta
from typing import Any

from etl.context import ReadContext
from etl.readers.publishers.sec.facts import ROUNDING, Fact
from etl.tidy.vocabulary import ITEMS

Spans = dict[tuple[int, int], Fact]
"""A year's facts for one item, by the quarter ends that bound each: (0, 3) is nine months."""

_YEAR = 0


def fiscal_figures(facts: list[Fact], context: ReadContext) -> Iterator[dict[str, Any]]:
    year_ends = [_month(fact.end) % 12 for fact in _recent_years(facts)]
    if not year_ends:
        return
    end_month = Counter(year_ends).most_common(1)[0][0]
    if end_month:
        context.note(
            f"Its years end in month {end_month}. Each is named for the year in which it ends, and "
            "Q1 is its first quarter: name the periods of its shipments in the same way."
        )
    figures: dict[tuple[str, int, int], Fact] = {}
    dropped = set()
    for (item, year), spans in _by_year(facts, end_month, context).items():
        periods = _balances(spans) if item.startswith("inventory") else _flows(spans, item)
        if len(periods) == 1 and (0, 1) in spans and _YEAR in periods:
            dropped.add(year)
        figures |= {(item, year, quarter): fact for quarter, fact in periods.items()}
    if dropped:
        years = ", ".join(map(str, sorted(dropped)))
        context.note(
            f"Some quarters of {years} do not add up to their year as last filed, and are left out."
        )

    partial_costs = {
        key[1] for key in figures if key[0] == "cogs" and _is_partial_cost(figures, *key[1:])
    }
    for (item, year, quarter), fact in sorted(figures.items()):
        is_possible = fact.value >= 0 or ITEMS[item].allowed == "any"
        if is_possible and not (item == "cogs" and year in partial_costs):
            yield {
                "item": item,
                "period": f"{year}Q{quarter}" if quarter else str(year),
                "value": fact.value,
                "unit": fact.currency,
                "period_end": fact.end,
                "filed_as": fact.tag,
            }


def _month(day: date) -> int:
    """The month end nearest to `day`, counted from year 0: years of 52 or 53 weeks end near one."""
    settled = day + timedelta(days=15)
    return 12 * settled.year + settled.month - 1


def _recent_years(facts: list[Fact]) -> list[Fact]:
    years = [fact for fact in facts if fact.start and _month(fact.end) - _month(fact.start) == 12]
    latest = max((fact.end.year for fact in years), default=0)
    return [fact for fact in years if fact.end.year > latest - 2]


def _by_year(
    facts: list[Fact], end_month: int, context: ReadContext
) -> dict[tuple[str, int], Spans]:
    years: dict[tuple[str, int], Spans] = defaultdict(dict)
    for fact in sorted(facts, key=lambda fact: (-fact.tag_group, fact.filed)):
        past_years, months = divmod(_month(fact.end) - end_month - 1, 12)
        last = months + 1
        first = last - (_month(fact.end) - _month(fact.start)) if fact.start else last
        if last % 3 == first % 3 == 0 and first >= 0 and (first < last) == bool(fact.start):
            years[fact.item, past_years + bool(end_month)][first // 3, last // 3] = fact
        elif last - first == 12:
            context.note("Years that end in another month than its latest are left out.")
    return years


def _balances(spans: Spans) -> dict[int, Fact]:
    # The year's end serves as the fourth quarter's too.
    return {last % 4: fact for (first, last), fact in spans.items() if first == last}


def _flows(spans: Spans, item: str) -> dict[int, Fact]:
    """The year, and those of its quarters that agree with it."""
    year = {_YEAR: spans[0, 4]} if (0, 4) in spans else {}
    quarters = {number: fact for number in (1, 2, 3, 4) if (fact := _quarter(spans, number))}
    if len({fact.currency for fact in spans.values()}) > 1:
        return year
    scale = max(abs(fact.value) for fact in spans.values())
    for last in (2, 3, 4):
        if (0, last) in spans and all(number in quarters for number in range(1, last + 1)):
            total = sum(quarters[number].value for number in range(1, last + 1))
            if abs(spans[0, last].value - total) > ROUNDING * scale:
                return year
            if last == 4:  # Filings round, so the last quarter takes up the difference.
                quarters[4] = replace(
                    quarters[4], value=quarters[4].value + spans[0, 4].value - total
                )
    parts = [fact for span, fact in spans.items() if span != (0, 4)]
    is_stale = (
        bool(year) and spans[0, 4].is_restated and not any(fact.is_restated for fact in parts)
    )
    is_negative = ITEMS[item].allowed != "any" and any(fact.value < 0 for fact in quarters.values())
    return year if (is_stale and (3, 4) not in spans) or is_negative else year | quarters


def _quarter(spans: Spans, number: int) -> Fact | None:
    """As filed; else the year to date, less the year to the quarter before."""
    if filed := spans.get((number - 1, number)):
        return filed
    to_date, before = spans.get((0, number)), spans.get((0, number - 1))
    earlier = [before] if before else [spans.get((each, each + 1)) for each in range(number - 1)]
    if not to_date or not all(earlier):
        return None
    value = to_date.value - sum(fact.value for fact in earlier if fact)
    return replace(to_date, value=value, tag=f"{to_date.tag}, year to date less earlier quarters")


def _is_partial_cost(figures: dict[tuple[str, int, int], Fact], year: int, quarter: int) -> bool:
    """A cost tag may cover goods but not services. Gross profit then gives the cost instead."""
    revenue, cogs, profit = (
        figures.get((item, year, quarter)) for item in ("revenue", "cogs", "gross_profit")
    )
    return bool(
        revenue
        and cogs
        and profit
        and abs(revenue.value - cogs.value - profit.value) > 0.01 * revenue.value
    )
