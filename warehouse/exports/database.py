"""Copying tables to another database, in one transaction."""

from itertools import islice
from typing import Any

import sqlalchemy as sa

from warehouse.errors import PvcostError
from warehouse.queries import Connection, stream_rows
from warehouse.schema.catalog import Table

_ROWS_AN_INSERT = 5000
_TYPES: dict[str, type[sa.types.TypeEngine[Any]]] = {
    "integer": sa.BigInteger,
    "number": sa.Double,
    "boolean": sa.Boolean,
    "date": sa.Date,
    "datetime": sa.DateTime,
    "string": sa.Text,
}


def write_database(source: Connection, tables: list[Table], url: str, schema: str | None) -> str:
    """Replace the rows of each table, and return the URL without its secrets."""
    try:
        address = sa.make_url(url)
    except (sa.exc.ArgumentError, ValueError):
        raise PvcostError(
            "That is not a database URL. Write one like postgresql+psycopg://user@host/name."
        ) from None
    shown = address.set(query={}).render_as_string(hide_password=True)
    try:
        engine = sa.create_engine(address, poolclass=sa.NullPool, hide_parameters=True)
        with engine.begin() as target:
            if engine.name == "sqlite":
                target.exec_driver_sql("begin")  # Its driver would commit each CREATE at once.
            if schema and not sa.inspect(target).has_schema(schema):
                target.execute(sa.schema.CreateSchema(schema))
            for table in tables:
                _copy(source, table, target, _emptied(target, table, schema))
    except (ImportError, sa.exc.NoSuchModuleError) as error:
        raise PvcostError(f"{shown} needs a driver that is not installed ({error}).") from None
    except (sa.exc.SQLAlchemyError, ValueError, OverflowError) as error:
        cause = str(getattr(error, "orig", error)).strip()
        cause = cause.replace(address.password, "***") if address.password else cause
        raise PvcostError(f"Nothing was written to {shown}: {cause}") from None
    return shown


def _emptied(target: sa.Connection, table: Table, schema: str | None) -> sa.Table:
    """A table that is there keeps its grants and the views on it, unless its columns differ."""
    columns = (
        sa.Column(column.name, _TYPES[column.kind], comment=column.description or None)
        for column in table.columns
    )
    copy = sa.Table(
        table.flat_name, sa.MetaData(), *columns, schema=schema, comment=table.description or None
    )
    inspector = sa.inspect(target)
    if inspector.has_table(copy.name, schema):
        there = {each["name"]: each["type"] for each in inspector.get_columns(copy.name, schema)}
        if foreign := sorted(set(there) - set(copy.columns.keys())):
            raise PvcostError(
                f"Nothing was written: {copy.fullname} has columns that are not pvcost's "
                f"({', '.join(foreign)}). Move it away, or pass --schema."
            )
        if all(_holds(there.get(column.name), column.type) for column in copy.columns):
            target.execute(copy.delete())
            return copy
        copy.drop(target)
    copy.create(target)
    return copy


def _holds(theirs: sa.types.TypeEngine[Any] | None, ours: sa.types.TypeEngine[Any]) -> bool:
    """An integer column would round the fractions put into it, without a word."""
    try:
        return theirs is not None and theirs.python_type is ours.python_type
    except NotImplementedError:
        return False


def _copy(source: Connection, table: Table, target: sa.Connection, copy: sa.Table) -> None:
    names, rows = stream_rows(source, table.query)
    as_text = [column.kind == "string" for column in table.columns]
    records = (
        {
            name: str(value) if is_text and value is not None else value
            for name, value, is_text in zip(names, row, as_text, strict=True)
        }
        for row in rows
    )
    while batch := list(islice(records, _ROWS_AN_INSERT)):
        target.execute(copy.insert(), batch)
