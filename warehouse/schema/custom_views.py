"""A user's own views: `views/NAME.sql` in the home folder becomes `custom.NAME`."""

import re
from graphlib import CycleError
from pathlib import Path

import duckdb

from warehouse.errors import PvcostError
from warehouse.queries import Connection, quote_text
from warehouse.schema.build import drop_built, in_dependency_order
from warehouse.schema.keys import record_keys
from warehouse.schema.sql_files import SqlFile
from warehouse.version import __version__


def build_custom_views(connection: Connection, paths: list[Path]) -> None:
    """A table that a user made in the same schema is never replaced."""
    drop_built(connection, "custom")
    files = {f"custom.{path.stem.lower()}": _read(path) for path in paths}
    try:
        views = in_dependency_order(files)
    except CycleError as error:
        raise PvcostError(f"These views read each other: {', '.join(error.args[1])}.") from None
    for view in views:
        try:
            connection.execute(
                f"create schema if not exists custom;"
                f"create view {view.name} as {view.file.statement}\n;"
                f"comment on view {view.name} is {quote_text(view.file.description)};"
                f"insert into meta.built_relations values ('{view.name}', 'view', '{__version__}')"
            )
        except duckdb.Error as error:
            raise PvcostError(f"views/{view.file.name}.sql cannot be built. {error}") from None
    record_keys(connection, {view.name: view.key.columns for view in views if view.key})


def _read(path: Path) -> SqlFile:
    name = f"views/{path.name}"
    if not re.fullmatch(r"[a-zA-Z_][a-zA-Z0-9_]*", path.stem):
        raise PvcostError(f"{name}: name the file with letters, digits and underscores alone.")
    try:
        file = SqlFile.read(path)
        kinds = [statement.type for statement in duckdb.extract_statements(file.statement)]
    except UnicodeDecodeError:
        raise PvcostError(f"{name} is not UTF-8 text. Save it as UTF-8.") from None
    except duckdb.Error as error:
        raise PvcostError(f"{name} cannot be built. {error}") from None
    if kinds != [duckdb.StatementType.SELECT]:
        raise PvcostError(
            f"{name} must hold one SELECT and nothing else; it becomes custom.{path.stem.lower()}. "
            "A PIVOT must list its values with IN."
        )
    return file
