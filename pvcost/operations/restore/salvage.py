"""Laying out the new warehouse, with what is readable in the old file and is not a load."""

from contextlib import suppress

import duckdb

from pvcost.operations.restore.old_file import OLD, ROWS_DO_NOT_FIT, OldFile
from pvcost.operations.restore.outcome import Restoration
from warehouse.home import Home
from warehouse.queries import Connection, fetch_rows, fetch_value, quote_name, transaction
from warehouse.schema.build import relations
from warehouse.schema.migrations import latest_format, migrate, tables_of_format

_MADE_ANEW = {
    "meta.migrations",
    "meta.loads",
    "meta.built_relations",
    "meta.keys",
    "meta.settings",
    "meta.warnings",
}
_RELATIONS = """
    select schema_name || '.' || table_name as name, 'table' as kind from duckdb_tables()
    where database_name = current_database()
    union all
    select schema_name || '.' || view_name, 'view' from duckdb_views()
    where database_name = current_database()
"""


def lay_out(connection: Connection, old: OldFile, home: Home, outcome: Restoration) -> None:
    """Give a blank draft this release's empty tables, and all that users made in the old file."""
    draft = quote_name(fetch_value(connection, "select current_database()"))
    ours = _made_by_pvcost(connection, old)
    if old.opens and _copy_definitions(connection, draft):
        views_of_files = {f"custom.{path.stem.lower()}" for path in home.view_files()}
        for each in fetch_rows(connection, _RELATIONS):
            if each.name in ours or (each.kind == "view" and each.name in views_of_files):
                connection.execute(f"drop {each.kind} {each.name}")
        for name in (name for name in old.tables if name not in ours):
            _copy_own_table(connection, old, name, outcome)
    else:
        outcome.losses.append(
            "If you had made tables, views or macros in the warehouse file itself, they could not "
            "be brought back."
        )
    # Migrations make their schemas, which the draft may have by now; a copy passes over those.
    connection.execute("attach ':memory:' as migrated; use migrated")
    migrate(connection)
    connection.execute(f"use {draft}; copy from database migrated to {draft}; detach migrated")


def copy_history(connection: Connection, old: OldFile, outcome: Restoration) -> None:
    """Copy the runs, their results and the log of downloads, as far as each can be read."""
    for table in tables_of_format(latest_format()):
        if old.can_read(table) and table not in _MADE_ANEW and not table.startswith("raw."):
            try:
                connection.execute(f"insert into {table} by name from {OLD}.{table}")
            except ROWS_DO_NOT_FIT as error:
                outcome.losses.append(f"{table} has been altered, and was not copied. {error}")


def _made_by_pvcost(connection: Connection, old: OldFile) -> set[str]:
    names = {*tables_of_format(latest_format()), *(each.name for each in relations())}
    if old.can_read("meta.built_relations"):
        names |= {row.name for row in fetch_rows(connection, f"from {OLD}.meta.built_relations")}
    return names


def _copy_definitions(connection: Connection, draft: str) -> bool:
    try:
        with transaction(connection):
            connection.execute(f"copy from database {OLD} to {draft} (schema)")
    except duckdb.Error:
        return False
    return True


def _copy_own_table(connection: Connection, old: OldFile, name: str, outcome: Restoration) -> None:
    table, problem = old.tables[name], "It cannot be read."
    if old.can_read(name):
        try:
            connection.execute(f"insert into {table} from {OLD}.{table}")
        except ROWS_DO_NOT_FIT as error:
            problem = f"It is still in the file that was replaced. DuckDB says: {error}"
        else:
            outcome.own_tables.append(name)
            return
    outcome.losses.append(f"Your table {name} could not be brought back. {problem}")
    with suppress(duckdb.Error):  # Another table may refer to it.
        connection.execute(f"drop table {table}")  # An empty one would pass for whole.
