"""Making each load again, in order, under its own number and time.

No data check runs in between: these loads have passed the checks of their day.
"""

import json
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path

import duckdb

from etl.errors import InputError
from etl.options import LoadOptions
from etl.readers.asking import with_file_moved
from etl.readers.recognising import METADATA_ENDING, metadata_beside
from etl.sources.originals import find_by_hash
from etl.store import bundled
from etl.store.loading import load_file
from pvcost.operations.restore.old_file import OLD, OldFile
from pvcost.operations.restore.outcome import RestoredLoad, TakenFrom
from pvcost.pipeline.open_and_build import progress
from warehouse.errors import PvcostError
from warehouse.files.integrity import sha256
from warehouse.history.kept_rows import file_of_rows, raw_tables
from warehouse.history.load_record import RecordedLoad, log_load
from warehouse.home import Home
from warehouse.queries import Connection, fetch_value, quote_path, transaction

# These are no fault of one load, and a restore that went on would lose them all.
_FAILURES_OF_THE_MACHINE = (OSError, MemoryError, duckdb.OperationalError, duckdb.FatalException)


class _NotThereError(PvcostError):
    """A place does not have the load."""


def replay(
    connection: Connection, loads: list[RecordedLoad], home: Home, old: OldFile
) -> list[RestoredLoad]:
    """Make the loads and withdrawals again. How a file is read depends on what came before it."""
    restored: list[RestoredLoad] = []
    waiting = [load for load in loads if load.withdrawn_at]
    for load in loads:
        due = [
            each for each in waiting if each.withdrawn_at and each.withdrawn_at <= load.loaded_at
        ]
        _withdraw(connection, due)
        waiting = [each for each in waiting if each not in due]
        if load.origin == "user" and _lacks_bundled(restored):
            with transaction(connection):
                bundled.load_bundled(connection)  # Readers need its firms, regions and indexes.
        restored.append(_restore(connection, load, home, old))
    _withdraw(connection, loads)
    return restored


def _lacks_bundled(restored: list[RestoredLoad]) -> bool:
    taken = [load.taken_from for load in restored if load.origin == "bundled"]
    return not (taken and all(taken))


def _withdraw(connection: Connection, loads: list[RecordedLoad]) -> None:
    for load in loads:
        if load.withdrawn_at:
            statement = "update meta.loads set withdrawn_at = ? where load_id = ?"
            connection.execute(statement, [load.withdrawn_at, load.load_id])


def _restore(connection: Connection, load: RecordedLoad, home: Home, old: OldFile) -> RestoredLoad:
    progress(f"Restoring load {load.load_id}, {load.file_name}")

    def outcome(place: TakenFrom | None, problem: str | None = None) -> RestoredLoad:
        is_withdrawn = load.withdrawn_at is not None
        return RestoredLoad(load.load_id, load.file_name, load.origin, is_withdrawn, place, problem)

    with suppress(_NotThereError), transaction(connection):
        _insert_rows(connection, load, _kept_rows(load, home))
        return outcome("record")
    try:
        with transaction(connection):
            _read_again(connection, load, home)
        return outcome("archive" if load.origin == "user" else "release")
    except _FAILURES_OF_THE_MACHINE:
        raise
    except PvcostError as error:
        problem = str(error)
    except Exception as error:  # A fault in one reader must not cost the other loads.
        problem = f"Reading it failed with {error!r}."
    with suppress(_NotThereError, duckdb.Error), transaction(connection):
        _insert_rows(connection, load, _rows_in_old_file(load, old))
        return outcome("warehouse", problem)
    return outcome(None, problem)


def _kept_rows(load: RecordedLoad, home: Home) -> dict[str, str]:
    """Map each raw table to the query for the load's rows in the record."""
    queries = {}
    for table, digest in (load.kept_rows or {}).items():
        path = file_of_rows(home, digest)
        if not (path.is_file() and sha256(path) == digest):
            raise _NotThereError
        queries[table] = f"from read_parquet({quote_path(path)}, hive_partitioning = false)"
    return queries


def _rows_in_old_file(load: RecordedLoad, old: OldFile) -> dict[str, str]:
    """The same for the old file. A damaged table is tried too: the damage may lie elsewhere."""
    tables = (table for table in raw_tables() if table in old.tables)
    return {table: f"from {OLD}.{table} where load_id = {load.load_id}" for table in tables}


def _insert_rows(connection: Connection, load: RecordedLoad, queries: dict[str, str]) -> None:
    inserted = sum(
        fetch_value(connection, f"insert into {table} by name {query}")
        for table, query in queries.items()
    )
    if not load.rows_read or inserted < load.rows_read:
        raise _NotThereError
    log_load(connection, replace(load, withdrawn_at=None))


def _read_again(connection: Connection, load: RecordedLoad, home: Home) -> None:
    folder = home.archive / load.sha256 if load.origin == "user" else bundled.FOLDER
    original = find_by_hash(folder, load.sha256)
    if original is None and load.origin == "bundled":
        raise _NotThereError("It came with another release.")
    if original is None:
        state = "has been changed" if (folder / load.file_name).exists() else "is missing"
        raise _NotThereError(f"Its original, {folder / load.file_name}, {state}.")
    options = LoadOptions(**json.loads(load.options or "{}"))
    with _as_it_was_loaded(original, load, home) as path:
        try:
            load_file(connection, path, options, load.origin, progress, replaying=load)
        except InputError as error:
            reason = with_file_moved(str(error), path, original, home.root)
            raise PvcostError(f"Its original, {original}, is refused. {reason}") from None


@contextmanager
def _as_it_was_loaded(original: Path, load: RecordedLoad, home: Home) -> Iterator[Path]:
    """Lay the file out under the load's own name, with the description that the load had."""
    if load.metadata_sha256 is None:
        metadata = next(original.parent.glob(f"*{METADATA_ENDING}"), None)
    elif not load.metadata_sha256:
        metadata = None
    elif not (metadata := find_by_hash(original.parent, load.metadata_sha256)):
        raise _NotThereError(f"The description of its columns is missing from {original.parent}.")
    with tempfile.TemporaryDirectory(dir=home.scratch) as folder:
        path = Path(folder, Path(load.file_name).name)
        try:
            path.hardlink_to(original)
        except OSError:  # A drive without links.
            shutil.copyfile(original, path)
        if metadata:
            shutil.copyfile(metadata, metadata_beside(path))
        yield path
