"""The order of a run. Each function here changes the warehouse whole, or not at all."""

from pvcost.drafts import build_and_check, open_draft, progress
from pvcost.intake import Intake, load_inbox
from pvcost.outcomes import RunOutcome
from pvcost.status import reasons_to_run
from warehouse.folders import move_into_place, point_to
from warehouse.home import Home, HomeLike
from warehouse.results import store_results
from warehouse.run_log import failures_logged, finish_run, latest_run, record_run, utc_now


def run(home: HomeLike = None) -> RunOutcome:
    """Load what is new, build, check, fit, report and publish."""
    folder, started_at = Home.locate(home), utc_now()
    with failures_logged(folder, "run"), open_draft(folder) as (draft, settings):
        connection = draft.connection
        warnings = build_and_check(connection, settings)
        intake = load_inbox(connection, settings, folder)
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


def report(home: HomeLike = None) -> RunOutcome:
    """Render the latest run again; or make a new run, if that one is out of date."""
    folder = Home.locate(home)
    with open_draft(folder) as (draft, _):
        last = latest_run(draft.connection)
        if last and not any(reasons_to_run(draft.connection, folder)):
            from reports.render import render_report

            progress("Writing the report")
            rendered = render_report(draft.connection, draft.folder / "report")
            move_into_place(draft.folder / "report", folder.report_of_run(last.run_id))
            point_to(folder.latest_report, folder.report_of_run(last.run_id), draft.folder)
            return RunOutcome(last.run_id, rendered.seen_from(folder.latest_report), Intake())
    return run(home)
