"""The order of a run. Each function here changes the warehouse whole, or not at all."""

import logging
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from etl.bundled import load_bundled
from etl.loading import load_file
from etl.options import LoadOptions
from pvcost.intake import Intake, load_inbox
from pvcost.outcomes import RunOutcome
from pvcost.status import reasons_to_run
from warehouse.build import build
from warehouse.checks import check
from warehouse.folders import move_into_place, point_to
from warehouse.home import Home, HomeLike
from warehouse.publishing import Draft, private_copy
from warehouse.queries import transaction
from warehouse.results import store_results
from warehouse.run_log import failures_logged, finish_run, latest_run, record_run, utc_now
from warehouse.settings import Settings, read_settings

progress = logging.getLogger("pvcost").info


def run(home: HomeLike = None) -> RunOutcome:
    """Load what is new, build, check, fit, report and publish."""
    folder, started_at = Home.locate(home), utc_now()
    with failures_logged(folder, "run"), _draft(folder) as (draft, settings):
        connection = draft.connection
        warnings = _build_and_check(draft, settings)
        intake = load_inbox(connection, settings, folder.inbox)
        intake.warnings[:0] = warnings

        progress("Fitting the models")
        from pvcost.analyses import ANALYSES  # Slow to import, and only a run needs them.
        from reports.render import render_report

        run_id = record_run(connection, started_at)
        for analyse in ANALYSES.values():
            store_results(connection, run_id, analyse(connection, settings))

        progress("Writing the report")
        report = render_report(connection, draft.folder / "report")
        finish_run(connection, run_id)

        progress("Publishing")
        move_into_place(draft.folder / "report", folder.report_of_run(run_id))
        draft.publish()
        point_to(folder.latest_report, folder.report_of_run(run_id), draft.folder)
        intake.tidy_inbox(folder.inbox)
    return RunOutcome(run_id, report.seen_from(folder.latest_report), intake)


def load(
    *files: str | os.PathLike[str], home: HomeLike = None, options: LoadOptions | None = None
) -> Intake:
    """Load all of the files or none. The marts show them at once; the models at the next run."""
    with _draft(Home.locate(home)) as (draft, settings):
        intake = Intake()
        for file in map(Path, files):
            progress(f"Reading {file.name}")
            intake.loads.append(load_file(draft.connection, file, options or LoadOptions()))
        intake.warnings = _build_and_check(draft, settings)
        draft.publish()
    return intake


def report(home: HomeLike = None) -> RunOutcome:
    """Render the latest run again; or make a new run, if that one is out of date."""
    folder = Home.locate(home)
    with _draft(folder) as (draft, _):
        last = latest_run(draft.connection)
        if last and not any(reasons_to_run(draft.connection, folder)):
            from reports.render import render_report

            progress("Writing the report")
            rendered = render_report(draft.connection, draft.folder / "report")
            move_into_place(draft.folder / "report", folder.report_of_run(last.run_id))
            point_to(folder.latest_report, folder.report_of_run(last.run_id), draft.folder)
            return RunOutcome(last.run_id, rendered.seen_from(folder.latest_report), Intake())
    return run(home)


def prepare(home: HomeLike = None) -> None:
    """Make the warehouse, or bring one from an earlier release up to date."""
    load(home=home)


@contextmanager
def _draft(folder: Home) -> Iterator[tuple[Draft, Settings]]:
    settings = read_settings(folder.settings)
    progress("Opening the warehouse")
    with private_copy(folder, settings.publishing.wait_seconds) as draft:
        load_bundled(draft.connection)
        yield draft, settings


def _build_and_check(draft: Draft, settings: Settings) -> list[str]:
    progress("Building and checking the marts")
    with transaction(draft.connection):
        build(draft.connection, settings)
        return check(draft.connection)
