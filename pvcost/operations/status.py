"""The state of a home folder: what it holds, how recent that is, and what has gone wrong."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass
from datetime import UTC, date, datetime, timedelta
from pathlib import Path
from typing import Any

from etl.sources.download_plan import planned_downloads
from etl.sources.inbox import refused_files
from pvcost.operations.query import reading
from pvcost.pipeline.staleness import reasons_to_run
from reports.report import HTML_NAME
from warehouse.history.due import Overdue, overdue
from warehouse.history.failures import standing_failures
from warehouse.home import Home
from warehouse.publish.room import lack_of_room
from warehouse.queries import fetch_rows
from warehouse.scheduling.job_log import due_times, last_entries
from warehouse.schema.damage import require_sound
from warehouse.schema.migrations import format_version
from warehouse.settings import read_settings
from warehouse.settings.operations import Schedule

Records = list[dict[str, Any]]

_QUERIES = {
    "series": """
        select series, if(count(distinct region) > 3, count(distinct region) || ' regions',
                string_agg(distinct region, ', ' order by region)) as regions,
            arg_min(period, start_date) as first,
            arg_max(period, (start_date + to_months(period_months(period)), start_date)) as latest,
            count(*) as figures
        from mart.observations group by series order by all
    """,
    "sources": """
        select source, date_trunc('second', fetched_at) as fetched_at_utc, outcome, latest_period,
            is_stale, problem, is_closed
        from mart.freshness order by source
    """,
    "firms": """
        select firm, name, count(*) filter (where is_complete) as periods_with_esp,
            arg_max(period, (end_date, period_months(period))) filter (where is_complete) as latest,
            count(*) filter (where not is_complete) as incomplete
        from mart.coverage join mart.firm_periods using (firm, period) join mart.firms using (firm)
        group by all order by all
    """,
    "loads": """
        select load_id, date_trunc('second', loaded_at) as loaded_at_utc, origin, file_name,
            rows_added, rows_revised, withdrawn_at is not null as withdrawn
        from meta.loads order by load_id desc limit 5
    """,
    "runs": """
        select run_id, date_trunc('second', started_at) as started_at_utc,
            round(epoch(finished_at - started_at), 1) as seconds, pvcost_version
        from meta.runs order by run_id desc limit 5
    """,
    "warnings": "select problem from meta.warnings",
}


@dataclass(frozen=True)
class Status:
    healthy: bool
    problems: list[str]
    """What a person should see to. Old bundled figures and a run that is merely due are not."""
    warehouse: Path
    format_version: int
    report: Path | None
    run_needed: list[str]
    """The reasons why the report is out of date; empty if it is not."""
    failures: Records
    jobs: Records
    refused_files: list[str]
    series: Records
    sources: Records
    firms: Records
    loads: Records
    runs: Records
    warnings: Records
    due: list[Overdue]
    """The inputs whose next figure is late, the most important first."""


def read_status(home: Home, today: date, *, strict: bool = False, fresh: bool = False) -> Status:
    """Read a home's state on a day.

    With `strict`, a missing report and refused files are problems too, and with `fresh` so is an
    overdue figure.
    """
    settings, html = read_settings(home.settings), home.latest_report / HTML_NAME
    failures, jobs = standing_failures(home), list(_jobs(home, settings.schedule))
    with reading(home.root) as connection:
        require_sound(connection, home.warehouse)
        records = {
            name: [vars(row) for row in fetch_rows(connection, query)]
            for name, query in _QUERIES.items()
        }
        wanted = {each.name for each in planned_downloads(connection, settings.sources, (), [])}
        latest_failures = {failure.command: failure.message for failure in failures}
        problems = [
            *(f"The last {command} failed: {why}" for command, why in latest_failures.items()),
            *_job_problems(jobs),
            *_source_problems([row for row in records["sources"] if row["source"] in wanted]),
        ]
        problems += filter(None, [lack_of_room(home)])
        if strict and not html.exists():
            problems.append(f"There is no report in {home.root}.")
        if strict and refused_files(home):
            problems.append("There are files in inbox/refused.")
        due = overdue(connection, today)
        if fresh and due:
            problems.append(f"{len(due)} input(s) are overdue, first of all {due[0].input}.")
        return Status(
            healthy=not problems,
            problems=problems,
            warehouse=home.warehouse,
            format_version=format_version(connection),
            report=html if html.exists() else None,
            run_needed=list(reasons_to_run(connection, home, settings, today)),
            failures=[asdict(failure) for failure in failures[-5:]],
            jobs=jobs,
            refused_files=refused_files(home),
            due=due,
            **records,
        )


def _jobs(home: Home, schedule: Schedule) -> Iterator[dict[str, Any]]:
    """Those that a scheduler has seen."""
    last, due = last_entries(home), due_times(home, schedule)
    # Jobs run one at a time, so one may have to wait for all the others.
    longest_wait = timedelta(
        seconds=sum(
            job.timeout_seconds * (job.retries + 1) + job.retry_seconds * (2**job.retries - 1)
            for job in schedule.jobs.values()
        )
    )
    for name in (name for name in schedule.jobs if name in last):
        yield {
            "job": name,
            "command": schedule.jobs[name].command,
            "outcome": last[name].outcome,
            "started_at_utc": last[name].started_at[:19].replace("T", " "),
            "due_at_utc": f"{due[name]:%Y-%m-%d %H:%M}",
            "is_overdue": due[name] + longest_wait < datetime.now(UTC),
            "message": (last[name].message or "").rpartition("\n")[2] or None,
            "undelivered": last[name].undelivered,
        }


def _job_problems(jobs: Records) -> Iterator[str]:
    for job in jobs:
        name = f"The job {job['job']!r}"
        # A job that runs this very check would otherwise fail for having failed.
        if job["outcome"] == "failed" and not job["command"].startswith("status"):
            yield f"{name} failed: {job['message']}"
        if job["undelivered"]:
            yield f"{name} could not send its message. {job['undelivered']}"
        if job["is_overdue"]:
            yield f"{name} was due at {job['due_at_utc']} UTC. Is the scheduler running?"


def _source_problems(sources: Records) -> Iterator[str]:
    for source in (source for source in sources if not source["is_closed"]):
        if source["outcome"] == "failed":
            yield f"A download failed: {source['problem']}"
        elif source["is_stale"]:
            yield f"{source['source']} is stale: it still ends at {source['latest_period']}."
