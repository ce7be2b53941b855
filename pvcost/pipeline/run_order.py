"""The order of a run. Each function here publishes a whole run, or changes nothing."""

from datetime import datetime

from pvcost.outcomes import RunOutcome
from pvcost.pipeline.fit_and_publish import fit_models, publish_run, write_outputs
from pvcost.pipeline.load_files import take_in
from pvcost.pipeline.open_and_build import build_marts, open_draft
from pvcost.pipeline.staleness import lost_outputs, reasons_to_refit
from warehouse.clock import utc_now
from warehouse.history.as_of import rewind
from warehouse.history.runs import finish_run, latest_run_id, record_run
from warehouse.home import Home
from warehouse.publish.draft import Draft
from warehouse.publish.folders import copy_own_files
from warehouse.schema.custom_views import build_custom_views
from warehouse.settings import Settings


def run_now(home: Home, *, force: bool = False, render_again: bool = False) -> RunOutcome:
    with open_draft(home) as (draft, settings):
        started_at = utc_now()
        warnings = build_marts(draft.connection, settings)
        intake = take_in(draft.connection, settings, home, warnings)
        is_new = force or any(reasons_to_refit(draft.connection, home, settings, started_at.date()))
        if is_new:
            _make_run(draft, settings, home, started_at)
        run_id = latest_run_id(draft.connection)
        if is_new or render_again or any(lost_outputs(draft.connection, home)):
            write_outputs(draft, home)
            publish_run(draft, run_id, home, settings)
        else:
            draft.publish()
        intake.tidy_inbox()
        return RunOutcome.published_in(home, run_id, intake, is_new=is_new)


def run_as_of(home: Home, moment: datetime) -> RunOutcome:
    with open_draft(home) as (draft, settings):
        started_at = utc_now()
        rewind(draft.connection, moment)
        build_marts(draft.connection, settings)
        run_id = _make_run(draft, settings, home, started_at, moment)
        write_outputs(draft, home)
        copy_own_files(home, home.as_of(moment))
        publish_run(draft, run_id, home.as_of(moment), settings)
        return RunOutcome.published_in(home.as_of(moment), run_id, is_new=True)


def _make_run(
    draft: Draft, settings: Settings, home: Home, start: datetime, as_of: datetime | None = None
) -> int:
    build_custom_views(draft.connection, home.view_files())
    run_id = record_run(draft.connection, home, start, as_of)
    fit_models(draft.connection, run_id, settings)
    finish_run(draft.connection, run_id)
    return run_id
