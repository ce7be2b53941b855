"""Building the warehouse again, from the record of loads, the archive and the kept datasets."""

import shutil
from collections.abc import Iterator
from dataclasses import replace

from etl.options import as_flag
from etl.store.bundled import load_bundled
from pvcost.arguments import as_home
from pvcost.operations.restore.datasets import kept_runs, last_revisions
from pvcost.operations.restore.guessing import guess_loads, unrecorded_originals
from pvcost.operations.restore.old_file import (
    OldFile,
    attached,
    examine,
    keep_aside,
    open_if_possible,
)
from pvcost.operations.restore.outcome import Restoration, RestoredLoad
from pvcost.operations.restore.past_runs import ask_for_new_fit, restore_runs, spans
from pvcost.operations.restore.replaying import replay
from pvcost.operations.restore.salvage import copy_history, lay_out
from pvcost.operations.restore.verifying import (
    differing_from_datasets,
    differing_from_old_file,
    differing_from_record,
)
from pvcost.pipeline.open_and_build import progress
from warehouse.errors import DataCheckError, PvcostError
from warehouse.history.load_record import (
    RecordedLoad,
    is_same_history,
    merged,
    read_record,
    reserve_load_ids,
    stored_loads,
)
from warehouse.history.runs import published_run
from warehouse.home import Home, HomeLike
from warehouse.publish.draft import blank_draft, retry_while_busy
from warehouse.queries import Connection, fetch_value, transaction
from warehouse.schema.build import build, create_macros
from warehouse.schema.checks import check
from warehouse.schema.custom_views import build_custom_views
from warehouse.settings import Settings, read_settings


def restore(home: HomeLike = None, *, dry_run: bool = False) -> Restoration:
    """Build the warehouse again from the archive, after it has been damaged or lost.

    Each load is made again with its options, number and time, and so is each withdrawal. Runs and
    their results come from the old file as far as it can be read, and else from their datasets.
    Your own tables come from the old file, which is kept. Nothing is fitted: `run` does that.

    Parameters
    ----------
    home
        The home folder. By default `$PVCOST_HOME`, then `./pvcost-data`.
    dry_run
        Say what would be restored, and change nothing. On a sound home this tests the archive.

    Returns
    -------
    restoration
        What was brought back, and what could not be. A lost load is reported here, and not raised.

    Raises
    ------
    PvcostError
        If the home has nothing to restore from, the warehouse is of a newer release, the disk has
        no room, or another process keeps the warehouse busy. Nothing is changed then.
    """
    folder, outcome = as_home(home), Restoration(is_dry_run=as_flag("dry_run", dry_run))
    remains = folder.warehouse, folder.archive, folder.load_record, folder.exports_of_runs
    if not any(path.exists() for path in remains):
        raise PvcostError(f"{folder.root} has no warehouse, archive or datasets to restore from.")
    settings = read_settings(folder.settings)
    progress("Examining the warehouse")
    with blank_draft(folder, settings.publishing) as (draft, hold):

        def hold_old_file() -> Connection | None:
            wait = settings.publishing.wait_seconds
            reader = retry_while_busy(lambda: open_if_possible(folder.warehouse), wait)
            return reader and hold.enter_context(reader)

        old = examine(folder.warehouse, hold_old_file())
        recorded = _rebuild(draft.connection, folder, settings, old, outcome)
        if not outcome.is_dry_run:
            progress("Publishing")
            hold_old_file()  # Detaching it dropped this process's lock.
            outcome.kept_file = keep_aside(folder.warehouse)
            if outcome.kept_file:
                shutil.copymode(outcome.kept_file, draft.folder / folder.warehouse.name)
            replace(draft, recorded=recorded).publish()
    return outcome


def _rebuild(
    connection: Connection, home: Home, settings: Settings, old: OldFile, outcome: Restoration
) -> list[RecordedLoad]:
    """Fill a blank draft, and give the record of loads that goes with it."""
    with attached(connection, old):
        lay_out(connection, old, home, outcome)
        create_macros(connection)
        if not is_same_history(read_record(home).loads, old.loads):
            outcome.losses.append(
                "The warehouse file was of another home, so its loads and runs were not taken."
            )
            old = OldFile(old.path)
        copy_history(connection, old, outcome)
        last_run = max(published_run(home), _last_run(connection))
        kept = kept_runs(home, last_run)
        revisions = last_revisions(kept)
        loads = _loads_to_make(connection, home, settings, old, revisions, outcome)
        reserve_load_ids(connection, loads)
        outcome.loads = replay(connection, loads, home, old)
        differing = differing_from_record(connection, loads)
        differing |= differing_from_old_file(connection, old)
    with transaction(connection):
        load_bundled(connection)
    outcome.losses += _losses_of_loads(outcome.loads)
    _mend_download_log(connection, old, loads, outcome)

    progress("Restoring the runs")
    restore_runs(connection, kept, loads, old, outcome)
    if lost_runs := set(range(1, max([last_run, *outcome.runs]) + 1)) - set(outcome.runs):
        outcome.losses.append(
            f"Run(s) {spans(lost_runs)} and their forecasts could not be brought back: their "
            "datasets are no longer kept, or cannot be read."
        )
    progress("Building and checking the marts")
    outcome.losses += _build(connection, home, settings)
    if revisions:
        differing |= differing_from_datasets(connection, revisions)
    if differing:
        outcome.losses.append(
            f"Load(s) {spans(differing)} do not give the rows that they gave before. Look them "
            "over in mart.revisions, and if they are wrong withdraw them and load them again."
        )
        ask_for_new_fit(connection)
    stored = {load.load_id: load for load in stored_loads(connection)}
    return [_as_restored(load, stored.get(load.load_id)) for load in loads]


def _last_run(connection: Connection) -> int:
    return int(fetch_value(connection, "select coalesce(max(run_id), 0) from meta.runs"))


def _loads_to_make(
    connection: Connection,
    home: Home,
    settings: Settings,
    old: OldFile,
    revisions: str | None,
    outcome: Restoration,
) -> list[RecordedLoad]:
    """List the loads: from the record and the old file, and if neither has all, by guessing."""
    record = read_record(home)
    known = merged(record.loads, old.loads)
    if record.is_whole:
        return known
    lack = f"{home.load_record} is {'damaged' if home.load_record.exists() else 'missing'}"
    if old.loads:
        if others := unrecorded_originals(home, known):
            outcome.losses.append(
                f"{lack}, and the warehouse names no load of these files, so they were not "
                f"loaded: {', '.join(map(str, others))}."
            )
        return known
    guessed = guess_loads(connection, home, settings, known, revisions)
    outcome.losses.append(
        f"There is no whole record of the loads: {lack}. {len(guessed)} load(s) were worked out "
        "from the archive and the last datasets, and have only the options that pvcost.toml has "
        "for their names. Those that the datasets do not name have new numbers, and a withdrawal "
        "since the last run is not known. Look them over in meta.loads."
    )
    if not known:
        outcome.losses.append("The bundled figures are loaded anew, so --as-of begins today.")
    return sorted([*known, *guessed], key=lambda load: load.loaded_at)


def _losses_of_loads(loads: list[RestoredLoad]) -> Iterator[str]:
    for load in loads:
        name = f"Load {load.load_id} ({load.file_name}{', withdrawn' * load.is_withdrawn})"
        if load.taken_from is None and load.origin == "bundled":
            yield f"{name} came with another release, and --as-of an earlier day is without it."
        elif load.taken_from is None:
            yield f"{name} could not be brought back. {load.problem}"
        elif load.problem and load.origin == "user":
            yield f"{name} was copied from the old file, and not read again. {load.problem}"


def _mend_download_log(
    connection: Connection, old: OldFile, loads: list[RecordedLoad], outcome: Restoration
) -> None:
    """Forget the downloads whose loads were lost, so that a refresh asks for them again."""
    lost = "from meta.fetches anti join meta.loads using (load_id) where load_id is not null"
    connection.execute(f"delete from meta.fetches where url in (select url {lost})")
    if not old.can_read("meta.fetches") and any(load.publisher_file for load in loads):
        outcome.losses.append(
            "The log of downloads could not be brought back, so the next refresh asks for every "
            "file again. It may load anew one that you had withdrawn."
        )


def _build(connection: Connection, home: Home, settings: Settings) -> Iterator[str]:
    """Build the marts and the custom views. What fails is told: no warehouse would be worse."""
    with transaction(connection):
        build(connection, settings)
    try:
        check(connection)
    except DataCheckError as error:
        problems = str(error).partition("\n")[2]
        yield f"The data fail a check, and no run will pass until that is mended:\n{problems}"
    try:
        with transaction(connection):
            build_custom_views(connection, home.view_files())
    except PvcostError as error:
        yield f"Your views were not built. {error}"


def _as_restored(load: RecordedLoad, stored: RecordedLoad | None) -> RecordedLoad:
    if stored is None:
        return replace(load, is_lost=True)
    return replace(stored, metadata_sha256=load.metadata_sha256, kept_rows=load.kept_rows)
