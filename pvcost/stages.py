"""The stages of a run after the marts are built."""

from concurrent.futures import ThreadPoolExecutor

from pvcost.drafts import progress
from warehouse.exports.package import write_package
from warehouse.folders import move_into_place, remove_runs_before, run_folders
from warehouse.home import Home
from warehouse.publishing import Draft
from warehouse.queries import Connection
from warehouse.results import store_results
from warehouse.settings import Settings


def fit_models(connection: Connection, run_id: int, settings: Settings) -> None:
    progress("Fitting the models")
    from pvcost.analyses import ANALYSES

    for analyse in ANALYSES.values():
        store_results(connection, run_id, analyse(connection, settings))


def write_outputs(draft: Draft, home: Home) -> None:
    """DuckDB writes the datasets on another core while Python draws the charts."""
    progress("Writing the report and the datasets")
    from reports.render import render_report

    with draft.connection.cursor() as other, ThreadPoolExecutor(1) as pool:
        export = pool.submit(write_package, other, draft.folder / "export")
        render_report(draft.connection, draft.folder / "report", home.templates)
        export.result()


def publish_run(draft: Draft, run_id: int, home: Home, settings: Settings) -> None:
    progress("Publishing")
    from reports.index import write_index

    report, export = home.report_of_run(run_id), home.export_of_run(run_id)
    move_into_place(draft.folder / "report", report)
    move_into_place(draft.folder / "export", export)
    keep = settings.publishing.keep_runs
    kept = range(run_id - keep + 1 if keep else 1, run_id + 1)
    shown = [folder for each, folder in run_folders(report.parent).items() if each in kept]
    index = write_index(shown, settings.report.title, draft.folder)
    along = {home.latest_report: report, home.latest_export: export, home.report_index: index}
    draft.publish(along, to=home)
    for folder in (report, export):
        remove_runs_before(folder.parent, kept.start)
