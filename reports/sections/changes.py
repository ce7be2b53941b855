"""What changed since the report before?"""

import json
from collections.abc import Iterator
from typing import Any

from reports.edition import Edition
from reports.sections.section import Section, milestone_years
from reports.wording import benchmark_name, counted, day_name, listed, percent, period_name, price
from warehouse.queries import Row, fetch_row, fetch_rows

_RUNS = """
    select earlier.*, latest.settings as new_settings, latest.pvcost_version as new_version
    from meta.runs as latest
    join meta.runs as earlier on earlier.run_id = latest.previous_run_id
    where latest.run_id = (select max(run_id) from meta.runs)
"""
_DATA = """
    select *, abs(value / nullif(previous_value, 0) - 1) as size
    from results.changes where topic = 'data'
    order by size desc nulls last, period desc, subject
"""
# Each result's headline or latest period leads. Milestone years stand for the forecast.
_RESULTS = """
    select changes.*, firms.name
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
_LEADING_TOPICS = {
    "esp": "the industry's ESP",
    "learning_rate": "the learning rate",
    "forecast": "the forecast",
}


def section(edition: Edition) -> Section | None:
    if (earlier := fetch_row(edition.connection, _RUNS)) is None:
        return None
    context = {
        "earlier": earlier,
        "summary": summary_of_changes(edition),
        "figures": fetch_rows(edition.connection, _DATA),
        "results": _moves(edition),
        "settings": list(_changed_settings(earlier)),
    }
    return Section("changes", "What changed since the last report?", context)


def summary_of_changes(edition: Edition) -> str | None:
    if (earlier := fetch_row(edition.connection, _RUNS)) is None:
        return None
    figures, moves = fetch_rows(edition.connection, _DATA), _moves(edition)
    new = sum(row.previous_value is None for row in figures)
    gone = sum(row.value is None for row in figures)
    counts = {
        "new figure": new,
        "revised figure": len(figures) - new - gone,
        "withdrawn figure": gone,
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


def _moves(edition: Edition) -> list[Row]:
    """Those large enough to show in the digits that the report gives."""
    rows = fetch_rows(
        edition.connection, _RESULTS, [str(year) for year in milestone_years(edition)]
    )
    for row in rows:
        row.name = _name(row)
        row.was, row.now = (
            _shown(edition, row, value) for value in (row.previous_value, row.value)
        )
    return [row for row in rows if row.was != row.now]


def _name(row: Row) -> str:
    if row.topic == "learning_rate":
        of = row.subject if row.subject == "core cost" else f"the {benchmark_name(row.subject)}"
        return f"The learning rate of {of}"
    when = period_name(row.period)
    if row.topic == "forecast":
        return f"The {when} forecast of the {benchmark_name(row.subject)}"
    if row.topic == "esp_projection":
        return f"The ESP projected for {when}"
    if row.topic == "firm_esp":
        return f"The ESP of {row.name or row.subject} for {when}"
    return f"The industry's {row.topic.upper()} for {when}"


def _shown(edition: Edition, row: Row, value: float | None) -> str | None:
    if value is None:
        return None
    return (
        percent(value, 1)
        if row.topic == "learning_rate"
        else f"{price(value)} {edition.per_watt()}"
    )


def _sentence(row: Row) -> str:
    if row.was is None:
        return f"{row.name} is new, at {row.now}."
    if row.now is None:
        return f"{row.name} can no longer be computed."
    way = "rose" if row.value > row.previous_value else "fell"
    return f"{row.name} {way} from {row.was.partition(' ')[0]} to {row.now}."


def _changed_settings(earlier: Row) -> Iterator[tuple[str, str, str]]:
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
