"""The warehouse file that a restore replaces: what can be read of it, and setting it aside."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path

import duckdb

from warehouse.connections import open_snapshot
from warehouse.errors import WarehouseDamagedError
from warehouse.files.integrity import dated_name, whole_file
from warehouse.history.load_record import RecordedLoad, stored_loads
from warehouse.queries import Connection, quote_text
from warehouse.schema.damage import table_names, unreadable_tables
from warehouse.schema.migrations import format_version

OLD = "old_warehouse"
"""The name under which the file is attached to the draft."""
ROWS_DO_NOT_FIT = (duckdb.ProgrammingError, duckdb.IntegrityError, duckdb.DataError)
"""DuckDB's errors for rows that a table cannot take, as against those for a failing disk."""


@dataclass(frozen=True)
class OldFile:
    """What DuckDB can read of the file. One that is missing, or does not open, has no tables."""

    path: Path
    opens: bool = False
    tables: dict[str, str] = field(default_factory=dict)
    """Each table's quoted spelling, by its name."""
    unreadable: frozenset[str] = frozenset()
    loads: list[RecordedLoad] = field(default_factory=list)

    def can_read(self, table: str) -> bool:
        return table in self.tables and table not in self.unreadable


def open_if_possible(path: Path) -> Connection | None:
    """Open the file for reading, which also keeps writers out of it."""
    with suppress(WarehouseDamagedError):
        return open_snapshot(path) if path.exists() else None
    return None


def examine(path: Path, reader: Connection | None) -> OldFile:
    """Find what can be read. A warehouse of a newer release is refused, since it is not damaged."""
    if reader is None:
        return OldFile(path)
    with suppress(duckdb.Error):
        format_version(reader)
    try:
        tables, unreadable = table_names(reader), frozenset(unreadable_tables(reader))
        has_loads = "meta.loads" in tables.keys() - unreadable
        return OldFile(path, True, tables, unreadable, stored_loads(reader) if has_loads else [])
    except duckdb.Error:
        return OldFile(path)


@contextmanager
def attached(connection: Connection, old: OldFile) -> Iterator[None]:
    if old.opens:
        connection.execute(f"attach {quote_text(str(old.path))} as {OLD} (type duckdb, read_only)")
    yield
    connection.execute(f"detach database if exists {OLD}")


def keep_aside(live: Path) -> Path | None:
    """Give the file a second name, and take away its log, which must not meet the new file.

    The file keeps its first name until the swap, so that a kill leaves the home as it was.
    """
    kept, log = dated_name(live, "before-restore"), Path(f"{live}.wal")
    if live.exists():
        try:
            kept.hardlink_to(live.resolve())
        except OSError:  # A drive without links.
            with whole_file(kept) as pending:
                shutil.copyfile(live, pending)
    if log.exists():
        log.replace(f"{kept}.wal")
    return kept if kept.exists() else None
