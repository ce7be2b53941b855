"""Small helpers for moving rows in and out of DuckDB."""

import glob
import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import chain
from pathlib import PurePath
from types import SimpleNamespace
from typing import Any

import duckdb

Connection = duckdb.DuckDBPyConnection
Row = SimpleNamespace
Records = Sequence[Mapping[str, Any]]
_ROWS_A_FETCH = 10_000


def fetch_rows(connection: Connection, query: str, *parameters: object) -> list[Row]:
    """The result as objects with one attribute a column. A null is `None`, never NaN."""
    result = connection.execute(query, parameters)
    names = [column[0] for column in result.description]
    return [Row(**dict(zip(names, values, strict=True))) for values in result.fetchall()]


def fetch_row(connection: Connection, query: str, *parameters: object) -> Row | None:
    return next(iter(fetch_rows(connection, query, *parameters)), None)


def fetch_value(connection: Connection, query: str, *parameters: object) -> Any:
    first = connection.execute(query, parameters).fetchone()
    return first[0] if first else None


def stream_rows(connection: Connection, query: str) -> tuple[list[str], Iterator[Any]]:
    """The names of the columns, and the rows as they come."""
    result = connection.execute(query)
    batches = iter(lambda: result.fetchmany(_ROWS_A_FETCH), [])
    return [column[0] for column in result.description], chain.from_iterable(batches)


def insert_records(connection: Connection, table: str, records: Records, **shared: object) -> None:
    """Append `records` by column name, each with the `shared` values. NaN becomes null."""
    import pandas as pd

    if records:
        connection.register("new_records", pd.DataFrame(records).assign(**shared))
        connection.execute(f"insert into {table} by name from new_records")
        connection.unregister("new_records")


@contextmanager
def transaction(connection: Connection) -> Iterator[None]:
    connection.begin()
    try:
        yield
    except BaseException:
        connection.rollback()
        raise
    connection.commit()


@contextmanager
def all_threads(connection: Connection) -> Iterator[None]:
    """For bulk work whose result does not depend on its order."""
    threads = fetch_value(connection, "select current_setting('threads')")
    connection.execute(f"set threads = {os.cpu_count() or 1}; set preserve_insertion_order = false")
    try:
        yield
    finally:
        # A failed transaction takes no statements, but the setting is the whole database's.
        with connection.cursor() as other:
            other.execute(f"set threads = {threads}; reset preserve_insertion_order")


def quote_text(text: str) -> str:
    """A SQL string literal, for the statements that take no parameters."""
    return "'" + text.replace("'", "''") + "'"


def quote_name(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def quote_path(path: PurePath) -> str:
    """One file's name for a `read_` function, which would take `*` or `[` as a pattern."""
    return quote_text(glob.escape(str(path)))
