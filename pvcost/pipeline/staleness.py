"""Whether the latest run still stands."""

import filecmp
import json
from collections.abc import Iterator
from datetime import date

from etl.sources.inbox import waiting_files
from etl.store.bundled import outdated_bundled_files
from reports.report import Report
from warehouse.history.due import overdue
from warehouse.history.runs import has_same_inputs, latest_run, published_run
from warehouse.home import DESCRIPTOR_NAME, Home
from warehouse.queries import Connection, fetch_value
from warehouse.settings import Settings
from warehouse.version import __version__


def reasons_to_run(
    connection: Connection, home: Home, settings: Settings, today: date
) -> Iterator[str]:
    yield from reasons_to_refit(connection, home, settings, today)
    yield from lost_outputs(connection, home)
    if waiting := waiting_files(home.inbox):
        yield f"{len(waiting)} file(s) wait in the inbox"


def reasons_to_refit(
    connection: Connection, home: Home, settings: Settings, today: date
) -> Iterator[str]:
    run = latest_run(connection)
    if run is None:
        yield "there has been no run"
        return
    if run.as_of:
        return  # Such a home is a record, and a new fit would undo it.
    if published_run(home) > run.run_id:
        yield "the warehouse is older than the last report"
    if run.pvcost_version != __version__ or outdated_bundled_files(connection):
        yield "pvcost was upgraded after the last run"
    if not has_same_inputs(connection, home, run.run_id):
        yield "the data, or your own views, tables or templates, changed after the last run"
    # A load builds the marts with the settings of its own time, which may have been undone since.
    used = run.settings, fetch_value(connection, "from meta.settings")
    if any(json.loads(text) != json.loads(settings.assumptions()) for text in used):
        yield "the settings changed after the last run"
    written = run.started_at.date()
    if written.replace(day=1) != today.replace(day=1):
        yield "the last report is of another month"
    elif any(each.due_on >= written for each in overdue(connection, today)):
        yield "a figure has fallen due since the last report"


def lost_outputs(connection: Connection, home: Home) -> Iterator[str]:
    if (run := latest_run(connection)) is None:
        return
    report, export = home.report_of_run(run.run_id), home.export_of_run(run.run_id)
    try:
        pairs = [(report / file.name, file) for file in Report.read(home.latest_report).files]
        pairs.append((export / DESCRIPTOR_NAME, home.latest_export / DESCRIPTOR_NAME))
        is_whole = all(filecmp.cmp(*pair) for pair in pairs)
    except (OSError, ValueError):
        is_whole = False
    if not is_whole:
        yield "the last run's report or datasets are missing"
