"""The order of a run. Each function here publishes a whole run, or changes nothing."""

from collections.abc import Mapping
from datetime import datetime
from functools import partial

from pvcost.pipeline.load_files import take_in
from pvcost.pipeline.open_and_build import build_marts, open_draft, progress
from pvcost.pipeline.outcomes import RunOutcome
from pvcost.pipeline.publishing import publish_run, write_outputs
from pvcost.pipeline.second_core import warm_up
from pvcost.pipeline.staleness import lost_outputs, reasons_to_refit
from warehouse.clock import utc_now
from warehouse.files.cache import Cache
from warehouse.history.as_of import rewind
from warehouse.history.packing import pack_results
from warehouse.history.runs import finish_run, latest_run_id, record_run
from warehouse.home import Home
from warehouse.publish.draft import Draft
from warehouse.publish.folders import copy_own_files
from warehouse.schema.custom_views import build_custom_views
from warehouse.settings import Settings
from warehouse.settings.changing import changed_settings
from warehouse.worker import Worker


def run_now(
    home: Home, worker: Worker, *, force: bool = False, render_again: bool = False
) -> RunOutcome:
    with open_draft(home) as (draft, settings):
        started_at = utc_now()
        if not draft.came_built:
            worker.start(partial(warm_up, Cache(home.cache)))
        warnings = build_marts(draft.connection, settings, draft.changed_since_build)
        intake = take_in(draft.connection, settings, home, warnings)
        is_new = force or any(reasons_to_refit(draft.connection, home, settings, started_at.date()))
        if is_new:
            _make_run(draft, settings, home, worker, started_at)
        run_id = latest_run_id(draft.connection)
        if is_new or render_again or any(lost_outputs(draft.connection, home)):
            write_outputs(draft, home, worker)
            publish_run(draft, run_id, home, settings)
        else:
            draft.publish(is_built=True)
        intake.tidy_inbox()
        return RunOutcome.published_in(home, run_id, intake, is_new=is_new)


def run_aside(
    home: Home, worker: Worker, target: Home, moment: datetime | None, changes: Mapping[str, object]
) -> RunOutcome:
    """Run on the data of an earlier moment, or with changed settings, into another home."""
    settings, toml = changed_settings(home.settings, changes)
    with open_draft(home) as (draft, _):
        started_at = utc_now()
        if moment:
            rewind(draft.connection, moment)
        build_marts(draft.connection, settings, None if moment else draft.changed_since_build)
        run_id = _make_run(draft, settings, home, worker, started_at, moment)
        write_outputs(draft, home, worker)
        copy_own_files(home, target)
        if changes:
            target.root.mkdir(parents=True, exist_ok=True)
            target.settings.write_text(toml, encoding="utf-8")
        publish_run(draft, run_id, target, settings)
        return RunOutcome.published_in(target, run_id, is_new=True)


def _make_run(
    draft: Draft,
    settings: Settings,
    home: Home,
    worker: Worker,
    start: datetime,
    as_of: datetime | None = None,
) -> int:
    from pvcost.pipeline.fitting import fit_models  # `build_marts` has imported the models.

    progress("Fitting the models")
    build_custom_views(draft.connection, home.view_files())
    run_id = record_run(draft.connection, home, start, as_of)
    pack_results(draft.connection, last_run=run_id - 1)
    fit_models(draft.connection, run_id, settings, Cache(home.cache), worker)
    finish_run(draft.connection, run_id)
    return run_id
