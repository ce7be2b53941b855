"""Starting a run, unless the latest one still stands. Finding that out imports little."""

import re
from collections.abc import Mapping
from contextlib import suppress
from datetime import date, datetime

from etl.options import ArgumentError, as_flag, if_given
from pvcost.arguments import as_changes, as_folder_name, as_home, as_moment
from pvcost.operations.query import open_if_built
from pvcost.pipeline.outcomes import RunOutcome
from pvcost.pipeline.staleness import reasons_to_run
from warehouse.clock import utc_today
from warehouse.errors import WarehouseBusyError
from warehouse.history.failures import failures_logged
from warehouse.history.runs import latest_run_id
from warehouse.home import Home, HomeLike
from warehouse.publish.recording import is_record_in_step
from warehouse.publish.seal import is_as_published
from warehouse.schema.damage import require_sound
from warehouse.settings import read_settings
from warehouse.worker import second_process

_LONGEST_NAME = 60
_WORKERS_MODULES = ("pvcost.pipeline.fitting", "reports.sections")


def run(
    home: HomeLike = None,
    *,
    as_of: date | str | None = None,
    force: bool = False,
    settings: Mapping[str, object] | None = None,
    name: str | None = None,
) -> RunOutcome:
    """Load what is new, build, check, fit, report, export and publish.

    Parameters
    ----------
    home
        The home folder. By default `$PVCOST_HOME`, then `./pvcost-data`.
    as_of
        A date or a time, or its ISO text. The run uses the data that the warehouse had then, and
        goes to a home of its own under `as-of/`. A day counts up to its end, and a time without a
        zone is in UTC.
    force
        Make a new run even if nothing has changed.
    settings
        Other settings by their dotted keys, such as `{"esp.cost_of_capital": 0.08}`. The run goes
        to a home of its own under `scenarios/`, and leaves the inbox alone.
    name
        That home's name. By default it is made from `settings`.

    Returns
    -------
    outcome
        The new run; or with nothing new, the latest one.

    Raises
    ------
    PvcostError
        If the settings cannot be used, the data fail a check, the warehouse is damaged or another
        process keeps it busy, the disk has no room, or `as_of` is before the first load or has not
        come yet.
    """
    folder = as_home(home)
    force = as_flag("force", force)
    moment = None if as_of is None else as_moment("as_of", as_of)
    changes, name = as_changes("settings", settings), if_given(as_folder_name, "name", name)
    if changes:
        return _run_scenario(folder, moment, changes, name)
    if name:
        raise ArgumentError("name", "it names a scenario, so give a setting to change too.")
    if moment:
        return _run_aside(folder, folder.as_of(moment), moment, {})
    with failures_logged(folder, "run"):
        if not force and (run_id := _standing_run(folder)):
            return RunOutcome.published_in(folder, run_id, is_new=False)
        return _run_now(folder, force=force)


def report(home: HomeLike = None) -> RunOutcome:
    """Render the latest run again; or make a new run, if that one is out of date."""
    folder = as_home(home)
    with failures_logged(folder, "run"):
        return _run_now(folder, render_again=True)


def _run_now(home: Home, **how: bool) -> RunOutcome:
    # The worker starts first, so that both processes do their slow imports at once.
    with second_process(*_WORKERS_MODULES) as worker:
        from pvcost.pipeline.run_order import run_now

        return run_now(home, worker, **how)


def _run_aside(
    home: Home, target: Home, moment: datetime | None, changes: dict[str, object]
) -> RunOutcome:
    with second_process(*_WORKERS_MODULES) as worker:
        from pvcost.pipeline.run_order import run_aside

        return run_aside(home, worker, target, moment, changes)


def _run_scenario(
    home: Home, moment: datetime | None, changes: dict[str, object], name: str | None
) -> RunOutcome:
    from warehouse.settings.changing import changed_settings

    said = "_".join(f"{key.rpartition('.')[2]}-{value}" for key, value in changes.items())
    name = name or re.sub(r"[^\w.-]+", "", said)[:_LONGEST_NAME].strip(".")
    # A wrong key is refused here, before the slow imports. The title tells the reports apart.
    title = changed_settings(home.settings, changes)[0].report.title
    changes = {"report.title": f"{title[: _LONGEST_NAME - 12]}: scenario {name}"} | changes
    return _run_aside(home, home.scenario(name), moment, changes)


def _standing_run(home: Home) -> int | None:
    settings = read_settings(home.settings)
    is_untouched = is_as_published(home)  # First: closing the file would drop a reader's lock.
    with suppress(WarehouseBusyError):  # The run itself waits for a read-write session.
        if not home.switch.exists() and (connection := open_if_built(home)):
            with connection:
                if not is_untouched:
                    require_sound(connection, home.warehouse)
                is_due = any(reasons_to_run(connection, home, settings, utc_today()))
                if not is_due and is_record_in_step(connection, home):
                    return latest_run_id(connection)
    return None
