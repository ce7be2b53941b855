"""Starting a run, unless the latest one still stands. Finding that out imports little."""

from contextlib import suppress
from datetime import date

from etl.options import as_flag
from pvcost.access import open_if_built
from pvcost.arguments import as_home, as_moment
from pvcost.outcomes import RunOutcome
from pvcost.pipeline.staleness import reasons_to_run
from warehouse.clock import utc_today
from warehouse.errors import WarehouseBusyError
from warehouse.history.failures import failures_logged
from warehouse.history.runs import latest_run_id
from warehouse.home import Home, HomeLike
from warehouse.publish.recording import is_record_in_step
from warehouse.schema.damage import require_sound
from warehouse.settings import read_settings


def run(
    home: HomeLike = None, *, as_of: date | str | None = None, force: bool = False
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
    if as_of is not None:
        from pvcost.pipeline.run_order import run_as_of

        return run_as_of(folder, as_moment("as_of", as_of))
    with failures_logged(folder, "run"):
        if not force and (run_id := _standing_run(folder)):
            return RunOutcome.published_in(folder, run_id, is_new=False)

        from pvcost.pipeline.run_order import run_now

        return run_now(folder, force=force)


def report(home: HomeLike = None) -> RunOutcome:
    """Render the latest run again; or make a new run, if that one is out of date."""
    from pvcost.pipeline.run_order import run_now

    folder = as_home(home)
    with failures_logged(folder, "run"):
        return run_now(folder, render_again=True)


def _standing_run(home: Home) -> int | None:
    settings = read_settings(home.settings)
    with suppress(WarehouseBusyError):  # The run itself waits for a read-write session.
        if not home.switch.exists() and (connection := open_if_built(home)):
            with connection:
                require_sound(connection, home.warehouse)
                is_due = any(reasons_to_run(connection, home, settings, utc_today()))
                if not is_due and is_record_in_step(connection, home):
                    return latest_run_id(connection)
    return None
