"""Building the staging and mart layers from the SQL files, in dependency order."""

import json
from collections.abc import Callable, Iterator, Mapping, Set
from dataclasses import dataclass, replace
from functools import cache, partial
from graphlib import TopologicalSorter
from typing import Any

import duckdb

from warehouse.queries import Connection, fetch_rows, fetch_value, quote_text
from warehouse.schema.glossary import describe_columns
from warehouse.schema.keys import Key, creation, keys_of_stored_tables, record_keys
from warehouse.schema.sql_files import SqlFile, sql_files
from warehouse.settings import Settings
from warehouse.version import __version__

MART_FOLDERS = ("market", "firms", "industry", "policy", "provenance")
"""In order: each may read those before it."""
# A mart's private steps share the schema `staging`, which holds all that is not public.
_SCHEMA_OF_FOLDER = {
    "staging": "staging",
    **{f"marts/{name}/steps": "staging" for name in MART_FOLDERS},
    **{f"marts/{name}": "mart" for name in MART_FOLDERS},
}
_MACROS_THAT_READ_MARTS = ("macros/lookups", "macros/analysts")


@dataclass(frozen=True)
class Relation:
    name: str
    file: SqlFile
    reads: frozenset[str]

    @property
    def kind(self) -> str:
        """A view, unless the file asks for a table because many others read it."""
        return self.file.options.get("materialized", "view")

    @property
    def key(self) -> Key | None:
        declared = self.file.options.get("key")
        return Key.parse(declared) if declared else None


def create_macros(connection: Connection, folder: str = "macros") -> None:
    for macro in sql_files(folder):
        connection.execute(macro.statement)


def build(connection: Connection, settings: Settings) -> None:
    """Make every view and derived table anew. Nothing that a user made is touched."""
    _store_settings(connection, settings)
    drop_built(connection, "staging", "mart")
    for relation in relations():
        connection.execute(
            f"{_creation(relation)}; insert into meta.built_relations "
            f"values ('{relation.name}', '{relation.kind}', '{__version__}')"
        )
    for folder in _MACROS_THAT_READ_MARTS:
        create_macros(connection, folder)
    keys = keys_of_stored_tables() | {each.name: each.key for each in relations() if each.key}
    _create_latest_views(connection, keys)
    record_keys(connection, {name: key.primary for name, key in keys.items()})
    describe_columns(connection)


def rebuild(
    connection: Connection, settings: Settings, changed: Set[str] | None
) -> set[str] | None:
    """Bring the marts up to date with the settings, and with loads into these raw tables.

    Return the relations that may have changed, or None if any may have. A `changed` of None gives
    a whole build, and so do marts that this release did not build.
    """
    built = fetch_rows(
        connection, "from meta.built_relations where pvcost_version = ?", __version__
    )
    is_built = {each.name for each in relations()} <= {row.name for row in built}
    if changed is None or not is_built:
        build(connection, settings)
        return None
    if fetch_value(connection, "from meta.settings") == settings.assumptions():
        return _pass_on(connection, changed)
    _store_settings(connection, settings)
    _pass_on(connection, {*changed, "meta.settings"})
    return None  # So that every check runs.


def _pass_on(connection: Connection, changed: Set[str]) -> set[str]:
    """Make anew the tables that rest on these, but none whose own inputs came out as they were.

    `reached` is all that rests on them, and `different` all whose rows may now differ. The log of
    loads always differs, but reaches nothing: a table may read it only to rank its own rows, and
    must not store `precedence`, which any withdrawal renumbers.
    """
    reached, different = resting_on(changed), {*changed, "meta.loads"}
    for relation in relations():
        if not relation.reads & different:
            continue
        if relation.kind == "view":
            has_changed = True
        else:
            has_changed = relation.name in reached and _replace_if_different(connection, relation)
        if has_changed:
            different.add(relation.name)
    if reached:
        describe_columns(connection)
    return reached


def _replace_if_different(connection: Connection, table: Relation) -> bool:
    anew = replace(table, name=f"{table.name}__anew")
    connection.execute(_creation(anew))
    if _hash_of_rows(connection, anew.name) == _hash_of_rows(connection, table.name):
        connection.execute(f"drop table {anew.name}")
        return False
    connection.execute(
        f"drop table {table.name}; alter table {anew.name} rename to {table.file.name}"
    )
    return True


def _hash_of_rows(connection: Connection, table: str) -> int | None:
    """Hash a table's rows in any order, by their text, which gives every bit of a float."""
    query = f"select sum(md5_number_lower(whole_row::varchar)) from {table} as whole_row"
    hashed: int | None = fetch_value(connection, query)
    return hashed


def _creation(relation: Relation) -> str:
    return (
        f"{creation(relation.kind, relation.name, relation.file.statement, relation.key)};"
        f"comment on {relation.kind} {relation.name} is {quote_text(relation.file.description)}"
    )


def _store_settings(connection: Connection, settings: Settings) -> None:
    """Replace `meta.settings`, which `staging.assumptions` unpacks."""
    connection.execute("delete from meta.settings")
    connection.execute(f"insert into meta.settings values ({quote_text(settings.assumptions())})")


def _create_latest_views(connection: Connection, keys: Mapping[str, Key]) -> None:
    tables = """
        select table_name as name, comment from duckdb_tables()
        where schema_name = 'results' and ends_with(table_name, '_by_run') and comment is not null
    """
    for table in fetch_rows(connection, tables):
        view = f"results.{table.name.removesuffix('_by_run')}"
        latest = f"from results.{table.name} where run_id = (select max(run_id) from meta.runs)"
        connection.execute(
            f"drop view if exists {view}; {creation('view', view, latest, keys.get(view))};"
            f"comment on view {view} is {quote_text(table.comment + ' The latest run only.')}"
        )


def drop_built(connection: Connection, *schemas: str) -> None:
    theirs = f"from meta.built_relations where split_part(name, '.', 1) in {list(schemas)}"
    for built in fetch_rows(connection, theirs):
        connection.execute(f"drop {built.kind} if exists {built.name}")
    connection.execute(f"delete from meta.keys where relation in (select name {theirs})")
    connection.execute(f"delete {theirs}")


@cache
def relations() -> list[Relation]:
    """The staging and mart relations, each after those that it reads."""
    return in_dependency_order(
        {
            f"{schema}.{file.name}": file
            for folder, schema in _SCHEMA_OF_FOLDER.items()
            for file in sql_files(folder)
        },
        lambda file: file.names,
    )


def resting_on(names: Set[str]) -> set[str]:
    """Name these relations, and each in staging and the marts that reads them, however far down."""
    found = set(names)
    for relation in relations():
        if relation.reads & found:
            found.add(relation.name)
    return found


def in_dependency_order(
    files: Mapping[str, SqlFile], reads: Callable[[SqlFile], frozenset[str]] | None = None
) -> list[Relation]:
    """By default each file is parsed, since a user's may spell a name in any way."""
    if reads is None:
        with duckdb.connect() as parser:
            return in_dependency_order(files, partial(_tables_read, parser))
    found = {name: (file, reads(file)) for name, file in files.items()}
    order = TopologicalSorter({name: sorted(reads) for name, (_, reads) in found.items()})
    return [Relation(name, *found[name]) for name in order.static_order() if name in found]


def _tables_read(parser: Connection, file: SqlFile) -> frozenset[str]:
    serialize = f"select json_serialize_sql({quote_text(file.statement)})"
    tree = json.loads(fetch_value(parser, serialize))
    if tree["error"]:
        raise duckdb.ParserException(f"{file.name}.sql: {tree['error_message']}")
    return frozenset(_table_names(tree))


def _table_names(node: Any) -> Iterator[str]:
    if isinstance(node, dict):
        if node.get("type") == "BASE_TABLE" and node["schema_name"]:
            yield f"{node['schema_name']}.{node['table_name']}".lower()
        node = list(node.values())
    if isinstance(node, list):
        for child in node:
            yield from _table_names(child)
