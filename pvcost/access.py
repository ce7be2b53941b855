"""Read-only access to the published warehouse."""

from typing import TYPE_CHECKING

from warehouse.connections import open_snapshot
from warehouse.home import Home, HomeLike
from warehouse.migrations import format_version, latest_format
from warehouse.queries import Connection

if TYPE_CHECKING:
    from sqlalchemy import Engine


def connect(home: HomeLike = None) -> Connection:
    """A read-only DuckDB connection. It keeps its snapshot, and never blocks a run."""
    folder = Home.locate(home)
    if folder.warehouse.exists():
        connection = open_snapshot(folder.warehouse)
        try:
            if format_version(connection) == latest_format():
                return connection
        except BaseException:
            connection.close()
            raise
        connection.close()

    from pvcost.intake import load

    load(home=folder.root)  # Of no files: it makes the warehouse, or brings it up to date.
    return open_snapshot(folder.warehouse)


def engine(home: HomeLike = None) -> "Engine":
    """A read-only SQLAlchemy engine. Each new connection sees the latest published run."""
    from warehouse.engine import snapshot_engine

    connect(home).close()
    return snapshot_engine(Home.locate(home).warehouse)
