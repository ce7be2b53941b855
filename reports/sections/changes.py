"""What changed since the report before?"""

import json
from collections.abc import Iterator
from datetime import date
from functools import partial
from typing import Any

from reports.charts.bars import Bar, bars
from reports.charts.svg import Chart
from reports.edition import Edition
from reports.rows import Record
from reports.sections.section import Section, milestone_years
from reports.wording import (
    benchmark_name,
    counted,
    day_name,
    listed,
    number,
    percent,
    period_name,
    price,
)

_RUNS = """
    select earlier.*, latest.settings as new_settings, latest.pvcost_version as new_version
    from meta.runs as latest
    join meta.runs as earlier on earlier.run_id = latest.previous_run_id
    where latest.run_id = (select max(run_id) from meta.runs)
"""
_LOADS = """
    with loaded as (
        from meta.run_inputs semi join (from meta.loads where origin <> 'bundled') using (load_id)
    )
    select count(*) filter (where latest.load_id > $2) as new,
        count(*) filter (where latest.load_id is null) as withdrawn
    from (from loaded where run_id = $1) as earlier
    full join (from loaded where run_id = (select max(run_id) from meta.runs)) as latest
        using (load_id)
"""
_DATA = """
    select *, abs(value / nullif(previous_value, 0) - 1) as size
    from results.changes where topic = 'data'
    order by size desc nulls last, period desc, subject
"""
# Each result's headline or latest period leads. Milestone years stand for the forecast.
_RESULTS = """
    select changes.*, firms.name as firm_name
    from results.changes
    left join mart.firms on topic = 'firm_esp' and firm = subject
    left join (select period as headline from mart.asp_vs_esp where is_headline) on true
    where topic <> 'data'
        and (topic not in ('forecast', 'esp_projection') or period::varchar in ?)
    order by
        row_number() over (
            partition by topic, subject
            order by topic in ('asp', 'esp') and period = headline desc, period desc
        ),
        list_position(['esp', 'asp', 'learning_rate', 'forecast', 'esp_projection'], topic),
        period desc, subject = 'World' and topic = 'learning_rate' desc, subject
"""
_MOST_BARS = 5
_LEADING_TOPICS = {
    "esp": "the industry's ESP",
    "learning_rate": "the learning rate",
    "forecast": "the forecast",
}


class EarlierRun(Record):
    """The run before, with the latest one's settings and release."""

    run_id: int
    started_at: date
    last_load_id: int
    settings: str
    new_settings: str
    pvcost_version: str
    new_version: str


class Loads(Record):
    """How many of the user's loads have come since the run before, and how many have gone."""

    new: int
    withdrawn: int


class Change(Record):
    """A row of `results.changes`."""

    topic: str
    subject: str
    period: str
    previous_value: float | None
    value: float | None


class ResultChange(Change):
    """A change in a result."""

    firm_name: str | None


class Move(Change):
    """A change in a result, as the report words it."""

    name: str
    was: str | None
    now: str | None


def section(edition: Edition) -> Section | None:
    if (earlier := edition.row(EarlierRun, _RUNS)) is None:
        return None
    moves = _moves(edition)
    context = {
        "chart": _chart(moves),
        "earlier": earlier,
        "summary": summary_of_changes(edition),
        "figures": edition.rows(Change, _DATA),
        "results": moves,
        "settings": list(_changed_settings(earlier)),
    }
    return Section("changes", "What changed since the last report?", context)


def _chart(moves: list[Move]) -> Chart | None:
    """Draw the first few prices that both runs have. A rate's move is no share of a price."""
    drawn = [
        Bar(move.name, 100 * (move.value / move.previous_value - 1))
        for move in moves
        if move.value and move.previous_value and move.topic != "learning_rate"
    ]
    if not drawn:
        return None
    return bars(drawn[:_MOST_BARS], "Change", "%", partial(number, decimals=1, signed=True))


def summary_of_changes(edition: Edition) -> str | None:
    if (earlier := edition.row(EarlierRun, _RUNS)) is None:
        return None
    figures, moves = edition.rows(Change, _DATA), _moves(edition)
    new = sum(row.previous_value is None for row in figures)
    gone = sum(row.value is None for row in figures)
    counts = {
        "new figure": new,
        "revised figure": len(figures) - new - gone,
        "withdrawn figure": gone,
    }
    if not figures:  # Purchases, price records and others' forecasts are not among the figures.
        (loads,) = edition.rows(Loads, _LOADS, earlier.run_id, earlier.last_load_id)
        counts |= {"new load": loads.new, "withdrawn load": loads.withdrawn}
    counts |= {
        "changed setting": len(list(_changed_settings(earlier))),
        "new release": earlier.pvcost_version != earlier.new_version,
    }
    causes = listed([counted(count, noun) for noun, count in counts.items() if count])
    since = f"Since run {earlier.run_id} of {day_name(earlier.started_at)}"
    leading = {row.topic: row for row in reversed(moves)}
    told = (*_LEADING_TOPICS, "esp_projection")
    sentences = [_sentence(leading[topic]) for topic in told if topic in leading]
    if still := [name for topic, name in _LEADING_TOPICS.items() if topic not in leading]:
        sentences.append(f"No move shows in {listed(still).replace(' and ', ' or ')}.")
    return " ".join([f"{since}: {causes or 'no new data or settings'}.", *sentences])


def _moves(edition: Edition) -> list[Move]:
    """Those large enough to show in the digits that the report gives."""
    rows = edition.rows(ResultChange, _RESULTS, [str(year) for year in milestone_years(edition)])
    moves = []
    for row in rows:
        was, now = _shown(edition, row, row.previous_value), _shown(edition, row, row.value)
        if was != now:
            moves.append(Move(**vars(row), name=_name(row), was=was, now=now))
    return moves


def _name(row: ResultChange) -> str:
    if row.topic == "learning_rate":
        of = row.subject if row.subject == "core cost" else f"the {benchmark_name(row.subject)}"
        return f"The learning rate of {of}"
    when = period_name(row.period)
    if row.topic == "forecast":
        return f"The {when} forecast of the {benchmark_name(row.subject)}"
    if row.topic == "esp_projection":
        return f"The ESP projected for {when}"
    if row.topic == "firm_esp":
        return f"The ESP of {row.firm_name or row.subject} for {when}"
    return f"The industry's {row.topic.upper()} for {when}"


def _shown(edition: Edition, row: Change, value: float | None) -> str | None:
    if value is None:
        return None
    return (
        percent(value, 1)
        if row.topic == "learning_rate"
        else f"{price(value)} {edition.per_watt()}"
    )


def _sentence(row: Move) -> str:
    if row.previous_value is None or row.was is None:
        return f"{row.name} is new, at {row.now}."
    if row.value is None:
        return f"{row.name} can no longer be computed."
    way = "rose" if row.value > row.previous_value else "fell"
    return f"{row.name} {way} from {row.was.partition(' ')[0]} to {row.now}."


def _changed_settings(earlier: EarlierRun) -> Iterator[tuple[str, str, str]]:
    was, now = (dict(_flat(json.loads(text))) for text in (earlier.settings, earlier.new_settings))
    for name in sorted(was.keys() | now.keys()):
        if was.get(name) != now.get(name) and not name.startswith("report."):
            yield name, was.get(name, "unset"), now.get(name, "unset")


def _flat(settings: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    for name, value in settings.items():
        if isinstance(value, dict):
            yield from _flat(value, f"{prefix}{name}.")
        elif value is not None:
            yield prefix + name, json.dumps(value, ensure_ascii=False)
