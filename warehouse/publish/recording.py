"""Keeping the record of loads in step with the warehouse: it is swapped in along with it."""

import logging
import shutil
from dataclasses import replace
from pathlib import Path

from warehouse.errors import WarehouseMissingError
from warehouse.files.integrity import dated_name, whole_file
from warehouse.history.kept_rows import has_original, keep_rows, needs_rows_kept
from warehouse.history.load_record import (
    RecordedLoad,
    is_same_history,
    lacking_from,
    merged,
    read_record,
    stored_loads,
    with_metadata,
    write_record,
)
from warehouse.history.runs import published_run
from warehouse.home import Home
from warehouse.queries import Connection

_warn = logging.getLogger("pvcost").warning
_LACKS_NAMED = 5


def begin_record(home: Home) -> None:
    """Let a home with no warehouse start afresh, unless its archive has loads that would go."""
    record = read_record(home)
    if record.is_whole:
        has_loads = any(has_original(home, load) for load in record.loads)
    else:
        has_loads = any(home.archive.glob("[!.]*/*"))
    if has_loads:
        raise WarehouseMissingError.of(home.warehouse, home.archive)
    if record.loads or published_run(home):
        _warn(
            f"{home.root} has had a warehouse, and it is gone. A new one is made. "
            "`pvcost restore` adds the earlier runs whose datasets are kept."
        )
    # If the first command fails after archiving a file, this shows that no load was published.
    if not home.load_record.exists():
        with whole_file(home.load_record) as pending:
            write_record([], pending)


def loads_on_record(connection: Connection, home: Home) -> list[RecordedLoad]:
    """List the recorded loads that belong with this warehouse, and warn of any that it lacks."""
    recorded, stored = read_record(home).loads, stored_loads(connection)
    if not is_same_history(recorded, stored):
        _warn(f"{home.load_record} is of another warehouse, and will be set aside.")
        return []
    if lacking := lacking_from(stored, recorded):
        more = f" and {len(lacking) - _LACKS_NAMED} more" if len(lacking) > _LACKS_NAMED else ""
        _warn(
            "The warehouse is older than the record of loads. It lacks "
            f"{', '.join(lacking[:_LACKS_NAMED])}{more}, which `pvcost restore` brings back."
        )
    return merged(recorded, stored)


def is_record_in_step(connection: Connection, home: Home) -> bool:
    """Say whether the record could bring back all that this warehouse has loaded, and no more."""
    record, stored = read_record(home), stored_loads(connection)
    loads = [load for load in record.loads if not load.is_lost]
    return (
        record.is_whole
        and [(load.identity, load.withdrawn_at) for load in loads]
        == [(load.identity, load.withdrawn_at) for load in stored]
        and not any(needs_rows_kept(home, load) for load in loads)
    )


def stage_record(
    connection: Connection, home: Home, recorded: list[RecordedLoad]
) -> dict[Path, Path]:
    """Write a draft's record, if it is new, and map the path that it will take to that file."""
    stored = with_metadata(connection, stored_loads(connection))
    stored_ids = {load.load_id for load in stored}
    loads = [
        replace(load, kept_rows=keep_rows(connection, load.load_id, home))
        if load.load_id in stored_ids and needs_rows_kept(home, load)
        else load
        for load in merged(recorded, stored)
    ]
    before = read_record(home)
    if before.is_whole and before.loads == loads:
        return {}
    dropped = {load.identity for load in before.loads} - {load.identity for load in loads}
    if home.load_record.exists() and (dropped or not before.is_whole):
        shutil.copyfile(home.load_record, dated_name(home.load_record, "replaced"))
    home.load_record.parent.mkdir(exist_ok=True)
    staged = home.scratch / home.load_record.name
    write_record(loads, staged)
    return {home.load_record: staged}
