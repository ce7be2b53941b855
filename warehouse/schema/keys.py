"""Each public table's key: as it is declared, and as `meta.keys` records it."""

import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Self

from warehouse.queries import Connection, fetch_value, quote_name, quote_text
from warehouse.schema.sql_files import SQL_ROOT

ROW_KEY = "row_key"


@dataclass(frozen=True)
class Key:
    """The columns that tell one row from another.

    A primary key may hold no null. So if one of them may be null, the table gains the column
    `row_key`, which joins them as text.
    """

    columns: tuple[str, ...]
    allows_null: bool

    @classmethod
    def parse(cls, declared: str) -> Self:
        """Read a declaration such as `series, horizon?`, where `?` marks what may be null."""
        return cls(tuple(name.strip(" ?") for name in declared.split(",")), "?" in declared)

    @property
    def primary(self) -> tuple[str, ...]:
        return (ROW_KEY,) if self.allows_null else self.columns


def keys_of_stored_tables() -> dict[str, Key]:
    """Read `sql/keys.toml`, which has the keys of the tables that migrations make."""
    schemas = tomllib.loads((SQL_ROOT / "keys.toml").read_text(encoding="utf-8"))
    return {
        f"{schema}.{table}": Key.parse(declared)
        for schema, tables in schemas.items()
        for table, declared in tables.items()
    }


def creation(kind: str, name: str, query: str, key: Key | None) -> str:
    """Give the SQL that makes a table or a view of a query, with a `row_key` if it needs one."""
    if not (key and key.allows_null):
        return f"create {kind} {name} as {query}\n"
    # DuckDB 1.4 cannot read a nested `with` in a view that 1.5 wrote, so such marts are tables.
    parts = ", '|', ".join(map(quote_name, key.columns))
    meaning = f"The row's {', '.join(key.columns)}, joined by bars. A null is left empty."
    return (
        f"create {kind} {name} as select *, concat({parts}) as {ROW_KEY} from ({query}\n);"
        f"comment on column {name}.{ROW_KEY} is {quote_text(meaning)}"
    )


def record_keys(connection: Connection, keys: Mapping[str, Sequence[str]]) -> None:
    """Put these relations' keys in `meta.keys`, in place of any that they had."""
    rows = [
        f"({quote_text(relation)}, {position}, {quote_text(column)})"
        for relation, columns in keys.items()
        for position, column in enumerate(columns, start=1)
    ]
    if rows:
        connection.execute(
            f"delete from meta.keys where relation in ({', '.join(map(quote_text, keys))});"
            f"insert into meta.keys values {', '.join(rows)}"
        )


def key_fault(connection: Connection, rows: str, key: Sequence[str]) -> str | None:
    """Say why `key` is not a primary key of the query `rows`, if it is not."""
    known = [column[0] for column in connection.execute(f"from ({rows}) limit 0").description]
    if unknown := [name for name in key if name not in known]:
        return f"it has no column {unknown[0]}"
    # In a CSV file, empty text cannot be told from a null.
    cells = ", ".join(f"coalesce({quote_name(name)}::varchar, '')" for name in key)
    faults = f"""
        select if(count(*) > 1, count(*) || ' rows have ', 'a part is empty in ') || cells::varchar
        from (select [{cells}] as cells from ({rows}))
        group by cells having count(*) > 1 or list_contains(cells, '')
        order by cells limit 1
    """
    return fetch_value(connection, faults)
