"""The record of loads, which lives outside the warehouse so that it outlasts it.

It is `meta.loads` as lines of JSON, under a heading. A load that the warehouse has come to lack
stays in it, and keeps its number.
"""

import json
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from datetime import datetime
from pathlib import Path
from typing import Literal

from pydantic import TypeAdapter, ValidationError

from warehouse.files.integrity import flush_to_disk
from warehouse.home import Home
from warehouse.queries import Connection, fetch_rows, fetch_value

NO_METADATA = ""
_HEADING = b'{"record": "pvcost loads"}'
_METADATA_OF_NEW_LOADS = """
    create temp table if not exists metadata_of_new_loads (load_id integer, sha256 varchar);
"""


@dataclass(frozen=True)
class LogRow:
    """A row of `meta.loads`."""

    load_id: int
    loaded_at: datetime
    origin: Literal["bundled", "user"]
    file_name: str
    sha256: str
    layout: str
    rows_read: int
    rows_added: int
    rows_revised: int
    publisher_file: str | None = None
    options: str | None = None
    withdrawn_at: datetime | None = None

    @property
    def identity(self) -> tuple[int, datetime, str]:
        """What tells the load from one with its number in another warehouse."""
        return self.load_id, self.loaded_at, self.sha256


@dataclass(frozen=True)
class RecordedLoad(LogRow):
    """A load, with all that is needed to make it again."""

    metadata_sha256: str | None = None
    """Of the description of columns that came with the file. None if the load is older than the
    record, so that the description beside its original counts.
    """
    kept_rows: dict[str, str] | None = None
    """For a load with no original in the archive: by raw table, the hash of a Parquet file."""
    is_lost: bool = False
    """Whether a restore has failed to bring it back, and has said so."""


@dataclass(frozen=True)
class Record:
    loads: list[RecordedLoad] = field(default_factory=list)
    is_whole: bool = False
    """False if the file is missing, or any line of it cannot be read."""


def read_record(home: Home) -> Record:
    if not home.load_record.is_file():
        return Record()
    lines, reader = home.load_record.read_bytes().splitlines(), TypeAdapter(RecordedLoad)
    loads = []
    for line in lines:
        with suppress(ValidationError):
            loads.append(reader.validate_json(line))
    return Record(loads, is_whole=lines[:1] == [_HEADING] and len(loads) == len(lines) - 1)


def write_record(loads: Iterable[RecordedLoad], path: Path) -> None:
    lines = [json.dumps(asdict(load), default=datetime.isoformat).encode() for load in loads]
    path.write_bytes(b"\n".join([_HEADING, *lines, b""]))
    flush_to_disk(path)


def stored_loads(connection: Connection) -> list[RecordedLoad]:
    """List the loads of `meta.loads`, in order."""
    rows = fetch_rows(connection, "from meta.loads order by load_id")
    return [
        RecordedLoad(**{name: getattr(row, name, None) for name in LogRow.__annotations__})  # type: ignore[arg-type]
        for row in rows
    ]


def log_load(connection: Connection, load: RecordedLoad) -> None:
    """Add a load to `meta.loads`. What that has no column for is held until the draft ends."""
    cells = {name: getattr(load, name) for name in LogRow.__annotations__}
    connection.execute(
        f"insert into meta.loads ({', '.join(cells)}) values ({', '.join('?' * len(cells))})",
        list(cells.values()),
    )
    connection.execute(
        f"{_METADATA_OF_NEW_LOADS} insert into metadata_of_new_loads values (?, ?)",
        [load.load_id, load.metadata_sha256],
    )


def with_metadata(connection: Connection, stored: list[RecordedLoad]) -> list[RecordedLoad]:
    """Add to the loads that this connection has made the hashes that `log_load` held."""
    held = connection.execute(f"{_METADATA_OF_NEW_LOADS} from metadata_of_new_loads").fetchall()
    hashes = dict(held)
    return [replace(load, metadata_sha256=hashes.get(load.load_id)) for load in stored]


def reserve_load_ids(connection: Connection, recorded: list[RecordedLoad]) -> None:
    """Keep this connection's new loads from taking a number that the record has."""
    last = max((load.load_id for load in recorded), default=0)
    connection.execute(f"set variable last_recorded_load = {last}")


def next_load_id(connection: Connection) -> int:
    last = "greatest(max(load_id), getvariable('last_recorded_load'), 0)"
    return int(fetch_value(connection, f"select {last} + 1 from meta.loads"))


def is_same_history(recorded: list[RecordedLoad], stored: list[RecordedLoad]) -> bool:
    """Say whether each number that a record and a warehouse share stands for the same load."""
    identities = {load.load_id: load.identity for load in recorded}
    return all(identities.get(load.load_id, load.identity) == load.identity for load in stored)


def merged(recorded: list[RecordedLoad], stored: list[RecordedLoad]) -> list[RecordedLoad]:
    """List every load and withdrawal that either the record or the warehouse has, in order."""
    loads = {load.load_id: load for load in recorded}
    for load in stored:
        known = loads.get(load.load_id, load)
        withdrawn_at = load.withdrawn_at or known.withdrawn_at
        loads[load.load_id] = replace(known, withdrawn_at=withdrawn_at, is_lost=False)
    return [loads[load_id] for load_id in sorted(loads)]


def lacking_from(stored: list[RecordedLoad], recorded: list[RecordedLoad]) -> list[str]:
    """Name the recorded loads and withdrawals that a warehouse lacks, as an old backup does."""
    present = {load.load_id: load for load in stored}
    lacking = []
    for load in recorded:
        if load.load_id not in present and not load.is_lost:
            lacking.append(f"load {load.load_id}")
        elif load.withdrawn_at and not present.get(load.load_id, load).withdrawn_at:
            lacking.append(f"the withdrawal of load {load.load_id}")
    return lacking
