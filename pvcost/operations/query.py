"""Read-only access to the published warehouse."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING

import duckdb

from etl.options import as_several, as_text
from pvcost.arguments import as_home
from warehouse.connections import open_snapshot, snapshot_engine
from warehouse.errors import PvcostError
from warehouse.home import Home, HomeLike
from warehouse.queries import Connection, fetch_value
from warehouse.schema.damage import damage_named, require_warehouse
from warehouse.schema.migrations import latest_format
from warehouse.version import __version__

if TYPE_CHECKING:
    import pandas as pd
    from sqlalchemy import Engine

_BUILT_BY = "select pvcost_version from meta.built_relations where name = 'mart.observations'"


def connect(home: HomeLike = None) -> Connection:
    """Open the published warehouse for reading.

    If there is none, it is made from the bundled figures; one from another release is brought up to
    date. The marts are there at once, and the results after `run`.

    Parameters
    ----------
    home
        The home folder. By default `$PVCOST_HOME`, then `./pvcost-data`.

    Returns
    -------
    connection
        A read-only DuckDB connection. It keeps its snapshot, and never blocks a run. Close it, or
        use it in `with`.

    Raises
    ------
    PvcostError
        If the warehouse cannot be opened, or is gone from a home that has loaded files. `restore`
        mends both.
    """
    folder = as_home(home)
    if connection := open_if_built(folder):
        return connection

    from pvcost.operations.load import load

    load(home=folder.root)  # Of no files: it makes the warehouse, or brings it up to date.
    return open_snapshot(folder.warehouse)


@contextmanager
def reading(home: HomeLike) -> Iterator[Connection]:
    """Open the warehouse as `connect` does, and name any damage that the block's queries meet."""
    with damage_named(as_home(home).warehouse), connect(home) as connection:
        yield connection


def sql(query: str, parameters: Sequence[object] = (), *, home: HomeLike = None) -> "pd.DataFrame":
    """Query the published warehouse, making it first as `connect` does.

    Parameters
    ----------
    query
        In DuckDB's SQL. It cannot change the warehouse. `results` fills at the first `run`.
    parameters
        A value for each `?` in the query.
    home
        The home folder. By default `$PVCOST_HOME`, then `./pvcost-data`.

    Returns
    -------
    rows
        As a DataFrame; of several statements, the last one's.

    Raises
    ------
    PvcostError
        If DuckDB refuses the query, or the warehouse is damaged.
    """
    # NumPy's numbers, as from an earlier query, are not Python's.
    plain = [each.tolist() if hasattr(each, "tolist") else each for each in as_several(parameters)]
    query = as_text("query", query)
    try:
        with reading(home) as connection:
            if not connection.extract_statements(query):
                raise PvcostError("The query is empty.")
            return connection.execute(query, plain).df()
    except duckdb.Error as error:
        raise PvcostError(str(error)) from None


def engine(home: HomeLike = None) -> "Engine":
    """Open the published warehouse for SQLAlchemy, making it first as `connect` does.

    Parameters
    ----------
    home
        The home folder. By default `$PVCOST_HOME`, then `./pvcost-data`.

    Returns
    -------
    engine
        Read-only. Each new connection sees the latest published run.
    """
    connect(home).close()
    return snapshot_engine(as_home(home).warehouse)


def open_if_built(home: Home) -> Connection | None:
    """A snapshot, if there is a warehouse and this release built it."""
    if not home.warehouse.exists():
        return None
    with damage_named(home.warehouse), ExitStack() as unless_returned:
        connection = unless_returned.enter_context(open_snapshot(home.warehouse))
        if require_warehouse(connection, home.warehouse) < latest_format():
            return None
        if fetch_value(connection, _BUILT_BY) != __version__:
            return None
        unless_returned.pop_all()
    return connection
