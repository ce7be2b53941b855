"""The public tables and their columns, as the warehouse itself describes them."""

import difflib
import re
import textwrap
from dataclasses import dataclass

from warehouse.errors import PvcostError
from warehouse.queries import Connection, quote_name
from warehouse.schema.privacy import private_tables

_COLUMNS = """
    with relations as (
        select table_oid, comment from duckdb_tables()
        union all select view_oid, comment from duckdb_views()
    )
    select schema_name, table_name, coalesce(relations.comment, ''),
        list([column_name, data_type, coalesce(columns.comment, '')] order by column_index)
    from duckdb_columns() as columns
    join relations using (table_oid)
    where database_name = current_database() and not internal
    group by schema_name, table_name, relations.comment
    order by list_position(['mart', 'results', 'custom', 'meta', 'raw'], schema_name), 1, 2
"""
_KEYS = "select relation, list(column_name order by position) from meta.keys group by relation"
_DATASETS = """
    select name from meta.built_relations where not starts_with(name, 'staging.')
    union all
    select 'meta.runs'
    union all
    select 'results.' || table_name[:-8] from duckdb_tables()
    where schema_name = 'results' and ends_with(table_name, '_by_run') and comment is not null
"""
_UNIT_OF_ENDING = {
    "_usd_per_w": "USD/W",
    "_usd_per_kg": "USD/kg",
    "_usd_million": "million USD",
    "_usd": "USD",
    "_mw": "MW",
    "_kw": "kW",
    "_t": "t",
    "_g_per_w": "g/W",
    "_km2": "km2",
    "_years": "year",
}
_KIND_OF_TYPE = {
    r"U?(TINY|SMALL|BIG|HUGE)?INT(EGER)?": "integer",
    r"DOUBLE|FLOAT|DECIMAL\([\d,]+\)": "number",
    "BOOLEAN": "boolean",
    "DATE": "date",
    "TIMESTAMP": "datetime",
}
_REAL_PRICES = ("actual", "median", "low_90", "high_90", "mae", "rmse")


@dataclass(frozen=True)
class Column:
    name: str
    type: str
    description: str

    @property
    def kind(self) -> str:
        """Its type in Frictionless' words. Lists and other rare types travel as text."""
        kinds = (kind for name, kind in _KIND_OF_TYPE.items() if re.fullmatch(name, self.type))
        return next(kinds, "string")

    @property
    def unit(self) -> str | None:
        """None for a pure number, and where the row itself gives the unit or currency."""
        if self.name in _REAL_PRICES:
            return "USD/W"
        if self.name.startswith("value_"):
            return None
        return next(
            (unit for end, unit in _UNIT_OF_ENDING.items() if self.name.endswith(end)), None
        )


@dataclass(frozen=True)
class Table:
    schema: str
    table: str
    description: str
    columns: list[Column]
    key: list[str]
    """The columns that are unique together and never null; empty if it declares none."""

    @property
    def name(self) -> str:
        return f"{self.schema}.{self.table}"

    @property
    def summary(self) -> str:
        return textwrap.shorten(
            self.description.partition(". ")[0].rstrip("."), 90, placeholder=" …"
        )

    @property
    def flat_name(self) -> str:
        """For files, and for databases in which it has no schema of its own."""
        return f"{self.schema}_{self.table}"

    @property
    def query(self) -> str:
        """Its rows in an order that the same data always give."""
        relation = f"{quote_name(self.schema)}.{quote_name(self.table)}"
        return f"from {relation}" + (" order by all" if self.schema != "custom" else "")


def all_tables(connection: Connection) -> list[Table]:
    keys = dict(connection.execute(_KEYS).fetchall())
    return [
        Table(
            schema,
            table,
            description,
            [Column(*column) for column in columns],
            keys.get(f"{schema}.{table}", []),
        )
        for schema, table, description, columns in connection.execute(_COLUMNS).fetchall()
    ]


def public_tables(connection: Connection) -> list[Table]:
    """Without the staging layer, which may change, and the twin of each result by run."""
    return [
        table
        for table in all_tables(connection)
        if table.schema != "staging" and not table.table.endswith("_by_run")
    ]


def datasets(connection: Connection, *, with_purchases: bool = False) -> list[Table]:
    """The marts, the latest results, the custom views and the log of runs."""
    names = {name for (name,) in connection.execute(_DATASETS).fetchall()}
    names -= {"mart.freshness", "mart.due"}  # They follow the clock, and not the run.
    if not with_purchases:
        names -= private_tables(connection)
    return [table for table in all_tables(connection) if table.name in names]


def find_table(connection: Connection, name: str) -> Table:
    """By its name, with or without the schema."""
    spellings = {
        spelling.lower(): table
        for table in reversed(all_tables(connection))
        for spelling in (table.name, table.table)
    }
    if table := spellings.get(name.lower()):
        return table
    near = difflib.get_close_matches(name.lower(), spellings, n=1)
    hint = f"Did you mean {spellings[near[0]].name}?" if near else "`pvcost tables` lists them."
    raise PvcostError(f"There is no table {name!r}. {hint}")
