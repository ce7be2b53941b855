"""The last stages of a run. Slow imports wait until DuckDB has work to do beside them."""

from dataclasses import asdict
from datetime import date
from functools import partial

from pvcost.pipeline.open_and_build import progress
from pvcost.pipeline.second_core import meanwhile
from warehouse.exports.package import write_descriptor, write_tables
from warehouse.files.cache import Cache
from warehouse.history.purchases import run_shares_purchases
from warehouse.history.results import KEY_FIGURES, store_key_figures
from warehouse.home import Home
from warehouse.publish.draft import Draft
from warehouse.publish.folders import move_into_place, remove_runs_before, run_folders
from warehouse.schema.catalog import datasets
from warehouse.settings import Settings
from warehouse.worker import Worker


def write_outputs(draft: Draft, home: Home, worker: Worker) -> None:
    progress("Writing the report and the datasets")
    connection, export = draft.connection, draft.folder / "export"
    tables = datasets(connection, with_purchases=run_shares_purchases(connection))
    # Page one's figures come from the report, and a user's view may read them.
    waiting = [each for each in tables if each.name == KEY_FIGURES or each.schema == "custom"]
    ready = [each for each in tables if each not in waiting]
    with meanwhile(connection, partial(write_tables, tables=ready, folder=export)) as written:
        from reports.charts.ahead import Studio
        from reports.render import render_report

        studio = Studio(Cache(home.cache), worker)
        report = render_report(connection, draft.folder / "report", home.templates, studio)
    figures = [asdict(figure) for figure in report.key_figures]
    store_key_figures(connection, report.run_id, date.fromisoformat(report.date), figures)
    resources = written.result() + write_tables(connection, waiting, export)
    write_descriptor(connection, resources, export)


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
    draft.publish(along, to=home, is_built=True)
    for folder in (report, export):
        remove_runs_before(folder.parent, kept.start)
