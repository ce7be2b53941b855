"""Telling a damaged warehouse from a sound one. DuckDB checks a block only when it reads it."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import duckdb

from warehouse.connections import open_snapshot
from warehouse.errors import WarehouseDamagedError
from warehouse.queries import Connection, quote_name
from warehouse.schema.migrations import format_version, tables_of_format

_TABLES = """
    select schema_name, table_name from duckdb_tables()
    where database_name = current_database() order by table_oid
"""
_MISTAKES_IN_A_QUERY = (duckdb.ParserException, duckdb.BinderException, duckdb.CatalogException)
_NOT_THE_FILES_FAULT = (duckdb.OutOfMemoryException, duckdb.InterruptException)


def table_names(connection: Connection) -> dict[str, str]:
    """Map each table's name, such as `meta.loads`, to its quoted spelling, the oldest first."""
    names = connection.execute(_TABLES).fetchall()
    return {".".join(parts): ".".join(map(quote_name, parts)) for parts in names}


def require_warehouse(connection: Connection, path: Path) -> int:
    """Give the file's format, if it has all the tables of that format. This reads few blocks."""
    try:
        version, present = format_version(connection), table_names(connection)
    except _NOT_THE_FILES_FAULT:
        raise
    except duckdb.Error as error:
        raise WarehouseDamagedError.of(path, "is damaged", error) from None
    if not version:
        raise WarehouseDamagedError.of(path, "is a DuckDB file, but not a warehouse of pvcost's")
    if lacking := [name for name in tables_of_format(version) if name not in present]:
        raise WarehouseDamagedError.of(path, f"is damaged: it lacks {', '.join(lacking)}")
    return version


def require_sound(connection: Connection, path: Path) -> None:
    """Read every cell of the warehouse, so that no damage is carried on unseen."""
    require_warehouse(connection, path)
    if unreadable := unreadable_tables(connection):
        problem = f"is damaged: {', '.join(unreadable)} cannot be read"
        raise WarehouseDamagedError.of(path, problem, next(iter(unreadable.values())))


def unreadable_tables(connection: Connection) -> dict[str, duckdb.Error]:
    """Find the tables that cannot be read to the end, each with DuckDB's reason."""
    tables = table_names(connection)
    if tables and _error_in_reading(connection, *tables.values()) is None:
        return {}  # One query for all takes half as long as one for each.
    errors = {name: _error_in_reading(connection, quoted) for name, quoted in tables.items()}
    return {name: error for name, error in errors.items() if error}


def _error_in_reading(connection: Connection, *tables: str) -> duckdb.Error | None:
    readings = (f"select bit_xor(hash(*columns(*))) from {table}" for table in tables)
    try:
        connection.execute(" union all ".join(readings)).fetchall()
    except _NOT_THE_FILES_FAULT:
        raise
    except duckdb.Error as error:
        return error
    return None


@contextmanager
def damage_named(path: Path) -> Iterator[None]:
    """Say so, if a query in the block fails because the warehouse is damaged."""
    try:
        yield
    except duckdb.Error as error:
        if not isinstance(error, _MISTAKES_IN_A_QUERY) and path.exists():
            with open_snapshot(path) as connection:
                require_sound(connection, path)
        raise
