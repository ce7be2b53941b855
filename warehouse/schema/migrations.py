"""Numbered migrations. A warehouse's format version is the number of the last one applied."""

import re
from functools import cache

from warehouse.errors import WarehouseFormatError
from warehouse.queries import Connection, fetch_value
from warehouse.schema.sql_files import SqlFile, sql_files
from warehouse.version import __version__

_HAS_LOG = """
    select count(*) from duckdb_tables()
    where database_name = current_database() and schema_name = 'meta' and table_name = 'migrations'
"""


@cache
def _migrations() -> dict[int, SqlFile]:
    return {int(file.name.partition("_")[0]): file for file in sql_files("migrations")}


def latest_format() -> int:
    return max(_migrations())


def tables_of_format(version: int) -> list[str]:
    """Name the tables that the migrations up to this one make."""
    statements = (file.statement for number, file in _migrations().items() if number <= version)
    return re.findall(r"(?m)^create table (\w+\.\w+)", "\n".join(statements))


def result_tables() -> list[str]:
    """Name the tables that keep every run's results."""
    return [name for name in tables_of_format(latest_format()) if name.startswith("results.")]


def format_version(connection: Connection) -> int:
    """The file's format, or 0 for a new one. A file from a newer release is refused."""
    if not fetch_value(connection, _HAS_LOG):
        return 0
    version, written_by = connection.execute(
        "select version, pvcost_version from meta.migrations order by version desc"
    ).fetchone() or (0, None)
    if version > latest_format():
        raise WarehouseFormatError(
            f"This warehouse has format {version}, from a newer release of pvcost "
            f"({written_by}). This release ({__version__}) reads formats up to "
            f"{latest_format()}. Upgrade pvcost; the file has not been changed."
        )
    return int(version)


def migrate(connection: Connection) -> None:
    """Apply the migrations that the file lacks."""
    current = format_version(connection)
    for version, migration in _migrations().items():
        if version > current:
            connection.execute(migration.statement)
            connection.execute(
                "insert into meta.migrations (version, name, pvcost_version) values (?, ?, ?)",
                [version, migration.name, __version__],
            )
