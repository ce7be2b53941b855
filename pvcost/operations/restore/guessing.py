"""Working out the loads of a home that has no record of them.

The archive has the files, and the day on which each came. The last datasets have the number, the
time and any withdrawal of each load of figures. Nothing has their options.
"""

import json
from collections import defaultdict
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path

from etl.readers.recognising import METADATA_ENDING
from etl.store import bundled
from pvcost.operations.restore.datasets import kept_runs
from pvcost.pipeline.load_files import options_for
from warehouse.history.load_record import RecordedLoad
from warehouse.home import Home
from warehouse.queries import Connection, Row, fetch_rows
from warehouse.schema.privacy import UNNAMED_FILE
from warehouse.settings import Settings

_LOADS_IN_REVISIONS = """
    select load_id, loaded_at, origin, file_name, withdrawn_at,
        sum(hash(subject, detail, period, value)) as content
    from {revisions} group by all order by load_id
"""


def unrecorded_originals(home: Home, known: list[RecordedLoad]) -> list[Path]:
    """List the archive's files that none of these loads is of, the oldest first."""
    digests = {load.sha256 for load in known}
    files = {
        path.parent: path
        for path in home.archive.glob("[!.]*/*")
        if path.is_file()
        and path.parent.name not in digests
        and not path.name.endswith(METADATA_ENDING)
    }
    return sorted(files.values(), key=lambda path: (path.stat().st_mtime_ns, path))


def guess_loads(
    connection: Connection,
    home: Home,
    settings: Settings,
    known: list[RecordedLoad],
    revisions: str | None,
) -> list[RecordedLoad]:
    """Make a load of each original that is not `known`. One with no known number gets a new one."""
    query = _LOADS_IN_REVISIONS.format(revisions=revisions)
    rows = fetch_rows(connection, query) if revisions else []
    known_ids = {load.load_id for load in known}
    rows_by_name = defaultdict(list)
    for row in rows:
        if row.origin == "user" and row.load_id not in known_ids:
            rows_by_name[row.file_name].append(row)

    originals, guessed = unrecorded_originals(home, known), []
    for name, named_rows in rows_by_name.items():
        files = _files_of(named_rows, [path for path in originals if path.name == name])
        for row, file in zip(named_rows, files, strict=True):
            load = _load_of(row.load_id, row.loaded_at, name, file, settings)
            guessed.append(replace(load, withdrawn_at=row.withdrawn_at))

    # Every home begins with the bundled files, of which the datasets name only some.
    last = max(
        [len(list(bundled.FOLDER.glob("*.csv"))), *known_ids, *(row.load_id for row in rows)]
    )
    placed = {load.sha256 for load in guessed}
    unplaced = (path for path in originals if path.parent.name not in placed)
    for load_id, path in enumerate(unplaced, start=last + 1):
        archived_at = datetime.fromtimestamp(path.stat().st_mtime, UTC).replace(tzinfo=None)
        guessed.append(_load_of(load_id, archived_at, path.name, path, settings))
    return _with_purchases_marked(guessed, home)


def _with_purchases_marked(loads: list[RecordedLoad], home: Home) -> list[RecordedLoad]:
    """Keep the files that any datasets know as purchases from being read as the market's prices."""
    inputs = (each for run in kept_runs(home, 0).values() for each in run.inputs)
    digests = {digest for name, digest in inputs if name == UNNAMED_FILE}
    return [
        replace(load, options=json.dumps(json.loads(load.options or "{}") | {"purchases": True}))
        if load.sha256 in digests
        else load
        for load in loads
    ]


def _files_of(rows: list[Row], files: list[Path]) -> list[Path | None]:
    """Pair the loads of one name with its files, in order. With too few, some came twice."""
    if len(files) >= len(rows):
        return list(files[: len(rows)])
    file_of = dict(zip(dict.fromkeys(row.content for row in rows), files, strict=False))
    return [file_of.get(row.content) for row in rows]


def _load_of(
    load_id: int, loaded_at: datetime, name: str, file: Path | None, settings: Settings
) -> RecordedLoad:
    return RecordedLoad(
        load_id,
        loaded_at,
        "user",
        name,
        sha256=file.parent.name if file else "unknown",
        layout="",
        rows_read=0,
        rows_added=0,
        rows_revised=0,
        options=options_for(Path(name), settings).as_json(),
    )
