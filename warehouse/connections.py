"""Opening a warehouse file, to read a snapshot of it or to write to it."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Any

import duckdb

from warehouse.clock import utc_today
from warehouse.errors import WarehouseBusyError, WarehouseDamagedError, WarehouseFormatError
from warehouse.queries import Connection, quote_text

if TYPE_CHECKING:
    from sqlalchemy import Engine

_WRITE_CONFIG: dict[str, str | bool | int | float | list[str]] = {
    # Pinned, so that a newer DuckDB does not write a file that older clients cannot open.
    "storage_compatibility_version": "v1.2.0",
    # Many small tables: the default 256 KB blocks would be mostly empty. In blocks smaller than
    # these, DuckDB does not compress integers, and `run_id` would be a third of the file.
    "default_block_size": 32768,
    "autoinstall_known_extensions": False,
    # Sums are then added in one order, so the same inputs give the same numbers to the last bit.
    "threads": 1,
}
_LOCK_MESSAGES = ("lock on file", "file handle conflict", "another process", "already attached")
_NEWER_STORAGE_MESSAGE = "database file with version number"


def snapshot_statements(path: Path) -> str:
    """SQL that turns a new in-memory connection into a read-only view of `path`.

    `duckdb.connect(path)` hands back the old file for as long as the process has any connection
    to it, even after a run has replaced it. An attach always opens the current file. It takes
    the name `memory` because that is the catalog in which cursors start.
    """
    return f"""
        attach ':memory:' as parking; use parking; detach memory;
        attach {quote_text(str(path))} as memory (type duckdb, read_only);
        use memory; detach parking; {_todays_statement()};
    """


def _todays_statement() -> str:
    """Give the SQL that passes the clock's day to the macro `utc_today`."""
    return f"set variable pvcost_today = date '{utc_today()}'"


def cursor_of(connection: Connection) -> Connection:
    """Open another connection to the same database, for another thread."""
    return connection.cursor().execute(_todays_statement())


def open_snapshot(path: Path) -> Connection:
    """A read-only connection that keeps seeing the file as it is now."""
    connection = duckdb.connect()
    try:
        connection.execute(snapshot_statements(path))
    except duckdb.Error as error:
        connection.close()
        raise _if_locked(path, error) or _cannot_read(path, error) from None
    return connection


def snapshot_engine(path: Path) -> "Engine":
    """A read-only engine. Nothing is pooled, so each connection sees the latest run."""
    from sqlalchemy import NullPool, create_engine, event

    engine = create_engine("duckdb:///:memory:", poolclass=NullPool)

    @event.listens_for(engine, "connect", insert=True)
    def attach_warehouse(connection: Any, _record: Any) -> None:
        connection.cursor().execute(snapshot_statements(path))

    return engine


def open_writable(path: Path) -> Connection:
    try:
        return duckdb.connect(path, config=_WRITE_CONFIG).execute(_todays_statement())
    except duckdb.Error as error:
        raise _if_locked(path, error) or error from None


def _if_locked(path: Path, error: duckdb.Error) -> Exception | None:
    cause = str(error).partition(" See also")[0]
    if any(message in cause for message in _LOCK_MESSAGES):
        return WarehouseBusyError(
            f"Another session has {path} locked. Close it, or open the warehouse read-only, "
            f"and try again.\nDuckDB says: {cause}"
        )
    return None


def _cannot_read(path: Path, error: duckdb.Error) -> Exception:
    if not os.access(path, os.R_OK):
        return WarehouseFormatError(f"{path} cannot be read. Check its owner and its permissions.")
    # DuckDB has one type of error for all of these, and tests the checksum before the version.
    if _NEWER_STORAGE_MESSAGE in str(error):
        return WarehouseFormatError(
            f"{path} was written by a newer DuckDB than this one ({duckdb.__version__}). "
            "Upgrade pvcost; the file has not been changed."
        )
    return WarehouseDamagedError.of(path, "is damaged, and cannot be opened as a warehouse", error)
