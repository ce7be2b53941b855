"""Appending a file's rows to the raw layer, and logging the load."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

from etl.context import ReadContext
from etl.options import LoadOptions
from etl.readers.recognising import Reading, metadata_beside, read_file
from etl.store.comparing import Change, Changes, compare, restatements
from etl.store.guards import guard
from etl.store.guards.benchmarks import note_displaced
from etl.store.guards.indexes import with_linked_indexes
from etl.store.guards.zeros import without_missing_values
from etl.store.missing_rates import note_missing_rates
from etl.store.on_record import Arrival, OnRecord
from etl.store.orders import with_order_ids
from etl.store.summing_up import StoredSeries, stored_series
from etl.tidy.batch import Batch
from warehouse.clock import utc_now
from warehouse.files.integrity import sha256
from warehouse.history.kept_rows import raw_tables
from warehouse.history.load_record import NO_METADATA, RecordedLoad, log_load, next_load_id
from warehouse.queries import Connection, all_threads, fetch_value, insert_records

Origin = Literal["bundled", "user"]


@dataclass(frozen=True)
class LoadResult:
    """What one file added to the warehouse."""

    file_name: str
    """The file's name, without its folder."""
    layout: str
    """The kind of rows that it held. Several kinds are joined by `+`."""
    load_id: int | None
    """The number for `withdraw`. None where the file had been loaded before and nothing changed."""
    rows_read: int
    """How many figures or records it gave."""
    rows_added: int
    """How many of them were new."""
    rows_revised: int
    """How many of them changed a stored one."""
    notes: tuple[str, ...]
    """What was assumed or skipped in reading it."""
    publisher: str | None = None
    """Whose format the file was recognised as; None for a table of the user's own."""
    examples: tuple[Change, ...] = ()
    """Up to twelve changes for each kind of row: revisions first, then the latest additions."""
    latest_period: str | None = None
    """The last period that it has a figure for, if any."""
    sha256: str = ""
    """The file's checksum, in hexadecimal."""
    series: tuple[StoredSeries, ...] = ()
    """The first and last value of each series or item."""
    understood: tuple[str, ...] = ()
    """What each table, and then each column, was taken to be."""


def load_file(
    connection: Connection,
    path: Path,
    options: LoadOptions,
    origin: Origin = "user",
    progress: Callable[[str], None] = lambda _: None,
    replaying: RecordedLoad | None = None,
) -> LoadResult:
    """Store every row of the file, or raise `InputError`. The caller then rolls back.

    A load that is `replaying` an earlier one takes its number and time, and is read as on its day.
    It passed the guards of that day, so it meets none now; nor do the bundled figures.
    """
    load_id = replaying.load_id if replaying else next_load_id(connection)
    loaded_at = replaying.loaded_at if replaying else utc_now()
    context = ReadContext(options, progress=progress, today=loaded_at.date())
    context.learn_names(connection)
    on_record = OnRecord(connection, context)

    def guard_new_figures(reading: Reading, context: ReadContext) -> None:
        for file in reading.record_files:
            file.require_readable(context)
        if origin == "user" and not replaying:
            guard(Arrival(path.name, reading, context, on_record))

    with read_file(path, context, guard_new_figures) as as_read:
        arrival = Arrival(path.name, as_read, context, on_record)
        reading = _to_store(arrival) if origin == "user" else as_read
        reading = with_order_ids(connection, reading, context)
        digest, metadata = sha256(path), metadata_beside(path)
        was_loaded = origin == "user" and not replaying and _was_loaded(connection, digest, options)
        standing = fetch_value(connection, "select standing(?, ?)", origin, reading.publisher)
        changes = [
            _stage(connection, batch, load_id, standing, context) for batch in reading.batches
        ]
        is_repeat = was_loaded and not any(change.differs for change in changes)
        files = [] if is_repeat else reading.record_files
        with all_threads(connection):
            records = sum(file.store(connection, load_id, context) for file in files)

    main = [] if reading.record_files else _without_citations(reading, changes)
    layout = (
        "price_records"
        if reading.record_files
        else "+".join(batch.layout.name for batch, _ in main)
    )
    counts = (
        records + sum(len(batch.records) for batch, _ in main),
        records + sum(change.added for _, change in main),
        sum(change.revised for _, change in main),
    )
    if not is_repeat:
        # Unchanged rows are stored too: they must outrank what a later upgrade bundles.
        for batch in reading.batches:
            connection.execute(f"insert into {batch.layout.table} from {_staged(batch)}")
        load = RecordedLoad(
            load_id,
            loaded_at,
            origin,
            path.name,
            digest,
            layout,
            *counts,
            reading.publisher,
            options.as_json(),
            metadata_sha256=sha256(metadata) if metadata.is_file() else NO_METADATA,
        )
        log_load(connection, load)
    return LoadResult(
        path.name,
        layout,
        None if is_repeat else load_id,
        *counts,
        notes=tuple(context.notes),
        publisher=reading.publisher,
        examples=tuple(example for _, change in main for example in change.examples),
        latest_period=max(filter(None, (batch.latest_period for batch, _ in main)), default=None),
        sha256=digest,
        understood=(*context.understood, *context.column_roles),
        series=tuple(
            series
            for batch, _ in (main if origin == "user" else ())
            for series in stored_series(connection, _staged(batch), batch.layout.key)
        ),
    )


def tables_of(connection: Connection, loads: list[LoadResult]) -> set[str]:
    """The raw tables that these loads added to."""
    return tables_of_ids(connection, [loaded.load_id or 0 for loaded in loads])


def tables_of_ids(connection: Connection, numbers: list[int]) -> set[str]:
    """Name the raw tables that have rows of the loads with these numbers."""
    return {
        table
        for table in raw_tables()
        if fetch_value(connection, f"select true from {table} where load_id in {numbers} limit 1")
    }


def _to_store(arrival: Arrival) -> Reading:
    """Mend what can be mended without asking, and note what the load will mean."""
    for mend in (without_missing_values, with_linked_indexes):
        arrival = replace(arrival, reading=mend(arrival))
    note_displaced(arrival)
    note_missing_rates(arrival)
    return arrival.reading


def _stage(
    connection: Connection, batch: Batch, load_id: int, standing: int, context: ReadContext
) -> Changes:
    connection.execute(
        f"create or replace temp table incoming as from {batch.layout.table} limit 0"
    )
    insert_records(connection, "incoming", batch.records, load_id=load_id)
    if "reported_to" in batch.records[0]:
        for note in restatements(connection, standing):
            context.note(note)
    changes = compare(connection, batch.layout, standing, list(batch.records[0]))
    connection.execute(f"create or replace temp table {_staged(batch)} as from incoming")
    return changes


def _staged(batch: Batch) -> str:
    return f"staged_{batch.layout.name}"


def _without_citations(reading: Reading, changes: list[Changes]) -> list[tuple[Batch, Changes]]:
    """A publisher's reader adds its own citation, which is not one of the file's rows."""
    pairs = zip(reading.batches, changes, strict=True)
    return [pair for pair in pairs if not reading.publisher or "period" in pair[0].layout.key]


def _was_loaded(connection: Connection, digest: str, options: LoadOptions) -> bool:
    query = """
        select count(*) from meta.loads
        where origin = 'user' and withdrawn_at is null
            and sha256 = ? and coalesce(options, '{}') = ?
    """
    return bool(fetch_value(connection, query, digest, options.as_json()))
