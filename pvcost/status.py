"""The state of a home folder: what it holds, how recent that is, and what is waiting."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from etl.inbox import waiting_files
from pvcost.access import connect
from reports.report import HTML_NAME
from warehouse.assumptions import built_with
from warehouse.home import Home
from warehouse.migrations import format_version
from warehouse.queries import Connection, fetch_rows
from warehouse.run_log import latest_run, read_failures
from warehouse.settings import read_settings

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
            is_stale, problem
        from mart.freshness order by source
    """,
    "firms": """
        select firm, name, count(*) filter (where is_complete) as periods_with_esp,
            max(period) filter (where is_complete) as latest,
            count(*) filter (where not is_complete) as incomplete
        from mart.coverage join mart.firms using (firm) group by all order by all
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
    warehouse: Path
    format_version: int
    report: Path | None
    run_needed: list[str]
    """The reasons why the report is out of date; empty if it is not."""
    failures: Records
    series: Records
    sources: Records
    firms: Records
    loads: Records
    runs: Records
    warnings: Records


def read_status(home: Home) -> Status:
    with connect(home.root) as connection:
        run = latest_run(connection)
        since = run.finished_at.isoformat(" ", "seconds") if run else ""
        html = home.latest_report / HTML_NAME
        return Status(
            warehouse=home.warehouse,
            format_version=format_version(connection),
            report=html if html.exists() else None,
            run_needed=list(reasons_to_run(connection, home)),
            failures=[asdict(each) for each in read_failures(home) if each.failed_at >= since][-5:],
            **{
                name: [vars(row) for row in fetch_rows(connection, query)]
                for name, query in _QUERIES.items()
            },
        )


def reasons_to_run(connection: Connection, home: Home) -> Iterator[str]:
    run = latest_run(connection)
    if run is None:
        yield "there has been no run"
    elif not run.is_current:
        yield "the data, the settings or the release changed after the last run"
    elif not built_with(connection, read_settings(home.settings)):
        yield "the settings changed after the last run"
    if waiting := waiting_files(home.inbox):
        yield f"{len(waiting)} file(s) wait in the inbox"
