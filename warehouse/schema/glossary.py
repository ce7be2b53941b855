"""Column comments, from the one glossary in `sql/glossary.toml`."""

import tomllib
from collections import ChainMap
from functools import cache
from typing import Any

from warehouse.queries import Connection, fetch_rows, quote_text
from warehouse.schema.sql_files import SQL_ROOT

_COLUMNS = """
    select schema_name || '.' || table_name as relation, column_name as name, comment
    from duckdb_columns()
    where database_name = current_database()
        and schema_name in ('meta', 'raw', 'mart', 'results')
        -- A table that a user put among ours has no description, and is left alone.
        and table_oid in (
            select table_oid from duckdb_tables() where comment is not null
            union all select view_oid from duckdb_views() where comment is not null
        )
"""


@cache
def _glossary() -> dict[str, Any]:
    return tomllib.loads((SQL_ROOT / "glossary.toml").read_text(encoding="utf-8"))


def describe_columns(connection: Connection) -> None:
    """Give each public column its meaning: its relation's, its schema's or the shared one."""
    glossary, statements = _glossary(), []
    for column in fetch_rows(connection, _COLUMNS):
        own = glossary["relations"].get(column.relation.removesuffix("_by_run"), {})
        of_schema = glossary["schemas"].get(column.relation.partition(".")[0], {})
        meaning = ChainMap(own, of_schema, glossary["columns"]).get(column.name)
        if meaning and meaning != column.comment:
            statements.append(
                f'comment on column {column.relation}."{column.name}" is {quote_text(meaning)}'
            )
    connection.execute(";".join(statements))
