"""Appending a file's rows to the raw layer, and logging the load."""

import hashlib
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from etl.batch import Batch
from etl.context import ReadContext
from etl.errors import InputError
from etl.options import LoadOptions
from etl.reading import read_batch
from warehouse.queries import Connection, fetch_value, insert_records
from warehouse.run_log import utc_now

Origin = Literal["bundled", "user"]


@dataclass(frozen=True)
class LoadResult:
    file_name: str
    layout: str
    load_id: int | None
    """None where the file had been loaded before and nothing changed."""
    rows_read: int
    rows_added: int
    rows_revised: int
    notes: tuple[str, ...]


def load_file(
    connection: Connection, path: Path, options: LoadOptions, origin: Origin = "user"
) -> LoadResult:
    """Store every row of the file, or raise `InputError` and store none."""
    try:
        content = path.read_bytes()
    except OSError as error:
        raise InputError(str(path), None, f"Cannot be read: {error.strerror}.") from None
    context = ReadContext(options)
    context.learn_names(connection)
    batch = read_batch(path.name, content, context)
    table, digest = batch.layout.table, sha256(content)

    load_id = fetch_value(connection, "select coalesce(max(load_id), 0) + 1 from meta.loads")
    connection.execute(f"create or replace temp table incoming as from {table} limit 0")
    insert_records(connection, "incoming", batch.records, load_id=load_id)
    added, revised = _compare_with_current(connection, batch)
    is_repeat = origin == "user" and not added + revised and _was_loaded(connection, digest)
    counts = len(batch.records), added, revised
    if not is_repeat:
        # Unchanged rows are stored too: they must outrank what a later upgrade bundles.
        connection.execute(f"insert into {table} from incoming")
        connection.execute(
            "insert into meta.loads values (?, ?, ?, ?, ?, ?, ?, ?, ?)",
            [load_id, utc_now(), origin, path.name, digest, batch.layout.name, *counts],
        )
    notes = tuple(context.notes)
    return LoadResult(path.name, batch.layout.name, None if is_repeat else load_id, *counts, notes)


def sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _was_loaded(connection: Connection, digest: str) -> bool:
    query = "select count(*) from meta.loads where origin = 'user' and sha256 = ?"
    return bool(fetch_value(connection, query, digest))


def _compare_with_current(connection: Connection, batch: Batch) -> tuple[int, int]:
    """How many incoming rows have a new key, and how many change what their key holds."""
    key = ", ".join(batch.layout.key)
    content = [name for name in batch.records[0] if name not in (*batch.layout.key, "line")]
    differs = " or ".join(f"incoming.{name} is distinct from stored.{name}" for name in content)
    counts = connection.execute(f"""
        with stored as (
            select * from {batch.layout.table}
            join meta.loads using (load_id)
            qualify row_number() over (
                partition by {key} order by origin = 'user' desc, load_id desc
            ) = 1
        )
        select
            count(*) filter (where stored.load_id is null),
            count(*) filter (where stored.load_id is not null and ({differs}))
        from incoming
        left join stored using ({key})
    """).fetchone()
    assert counts
    return counts[0], counts[1]
