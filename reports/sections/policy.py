"""What did the feed-in tariff do to demand and cost?"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from reports.charts.tariff_paths import Estimate, YearlyEstimate, tariff_paths
from reports.edition import Edition
from reports.rows import Record
from reports.sections.section import Section, grouped, omissions, publishers

_QUESTION = "What did the feed-in tariff do?"
_TITLES = {"logs": "Fitted on levels", "differences": "Fitted on yearly changes"}
# As stated in the text of Breitschopf's paper.
_PAPER = {
    ("cost", "demand"): 0.1,
    ("cost", "input_price"): 0.3,
    ("cost", "domestic_experience"): -0.2,
    ("demand", "cost"): -4,
    ("demand", "green_vote"): -9,
}
_COEFFICIENTS = """
    select coefficients.*, coefficients.estimator = systems.estimator as leads
    from results.policy_coefficients as coefficients
    join results.policy_systems as systems using (form)
    where term <> 'constant' and form in ('logs', 'differences')
    order by equation, term not in (select equation from results.policy_coefficients), term
"""
# The tariff's effects come from the form that has pull as a ratio, where there are two.
_OF_THE_TARIFF = """
    select * replace (replace(form, 'ratio_', '') as form) from {}
    where starts_with(form, 'ratio_') or not exists (
        from results.policy_systems where starts_with(form, 'ratio_')
    )
"""
_PATHS = _OF_THE_TARIFF.format("results.policy_paths") + " order by form desc, year"
_EFFECTS = _OF_THE_TARIFF.format("(from results.policy_effects where cause = 'feed_in_tariff')")
_CONCERNS = "from results.policy_diagnostics where is_concern and form = ? order by equation, term"
_SOURCES = """
    select source_id from staging.policy_series
    where year between ? and ?
        and series in ('lcoe', 'system_price', 'feed_in_tariff', 'power_reference_price')
"""
_MONEY = """
    select any_value(currency) as currency, any_value(base_year) as base_year,
        list(distinct cost_source order by cost_source) as cost_sources
    from mart.policy_variables where year between ? and ? and cost is not null
"""


class System(Record):
    """A row of `results.policy_systems`."""

    form: str
    first_year: int
    last_year: int


class Money(Record):
    """The money in which the cost of power is given."""

    currency: str
    base_year: int


class Coefficient(Estimate):
    """A row of `results.policy_coefficients`."""

    equation: str
    term: str
    estimator: str
    leads: bool


@dataclass(frozen=True)
class Answer:
    """One of the tariff's effects by each form, and the direction that both bear out."""

    name: str
    fits: dict[str, Estimate]
    verdict: str | None
    is_log: bool


@dataclass(frozen=True)
class Elasticity:
    """One term, by form or by form and estimator, beside the paper's value."""

    equation: str
    term: str
    paper: float | None
    by: dict[str | tuple[str, str], Coefficient]


def section(edition: Edition) -> Section:
    systems = {row.form: row for row in edition.rows(System, "from results.policy_systems")}
    context: dict[str, Any] = {"systems": systems, "omitted": omissions(edition, "policy")}
    if not (levels := systems.get("logs")):
        return Section("policy", _QUESTION, context)
    paths = grouped(edition.rows(YearlyEstimate, _PATHS), "measure")
    money = edition.row(Money, _MONEY, levels.first_year, levels.last_year)
    assert money
    answers = _answers(edition.rows(Estimate, _EFFECTS), paths)
    sources = edition.rows(Record, _SOURCES, levels.first_year, levels.last_year)
    context |= {
        "money": money,
        "answers": answers,
        "elasticities": _elasticities(edition.rows(Coefficient, _COEFFICIENTS)),
        "concerns": {
            form: grouped(edition.rows(Record, _CONCERNS, form), "test")
            for form in _TITLES
            if form in systems
        },
        "publishers": publishers(edition, grouped(sources, "source_id")),
        "chart": None,
        "title": "These data do not settle what the tariff did",
    }
    if paths:
        costs = {_TITLES[form]: rows for form, rows in grouped(paths["cost"], "form").items()}
        context["chart"] = tariff_paths(costs, f"{money.base_year} {money.currency}/kWh")
        context["title"] = _title(answers[-1], paths["net"][-1].year)
    return Section("policy", _QUESTION, context)


def _answers(effects: list[Estimate], paths: dict[str, list[YearlyEstimate]]) -> list[Answer]:
    answers = [
        _answer(f"{outcome.capitalize()}, for 1% more tariff", rows, is_log=False)
        for outcome, rows in sorted(grouped(effects, "outcome").items(), reverse=True)
        if outcome in ("demand", "cost")
    ]
    if paths:
        first, last = (pick(row.year for row in paths["net"]) for pick in (min, max))
        for name, measure, year in (
            ("Cost in {}: the push from demand", "demand_push", first),
            ("Cost in {}: learning", "learning", last),
            ("Cost in {}: both together", "net", last),
        ):
            rows = [row for row in paths[measure] if row.year == year]
            if measure == "net" or any(row.low_95 != row.high_95 for row in rows):
                answers.append(_answer(name.format(year), rows, is_log=True))
    return answers


def _answer(name: str, rows: Sequence[Estimate], is_log: bool) -> Answer:
    """A direction is claimed only if both fits exist and both intervals exclude zero."""
    agreeing = sum(map(_direction, rows))
    verdict = {2: "raised", -2: "lowered"}.get(agreeing)
    return Answer(name=name, fits={row.form: row for row in rows}, verdict=verdict, is_log=is_log)


def _direction(row: Estimate) -> int:
    """The interval is simulated, so an end this near to zero could cross it with another seed."""
    doubt = 0.04 * (row.high_95 - row.low_95)
    return int(row.low_95 > doubt) - int(row.high_95 < -doubt)


def _title(net: Answer, year: int) -> str:
    if net.verdict:
        return f"By both fits, the tariff {net.verdict} the cost of solar power by {year}"
    return f"These data do not settle whether the tariff lowered the cost of solar power by {year}"


def _elasticities(coefficients: list[Coefficient]) -> list[Elasticity]:
    rows: dict[tuple[str, str], Elasticity] = {}
    for each in coefficients:
        key = each.equation, each.term
        row = rows.setdefault(
            key, Elasticity(equation=key[0], term=key[1], paper=_PAPER.get(key), by={})
        )
        row.by[each.form, each.estimator] = each
        if each.leads:
            row.by[each.form] = each
    return list(rows.values())
