"""A SQLAlchemy engine on the published warehouse."""

from pathlib import Path
from typing import Any

from sqlalchemy import Engine, NullPool, create_engine, event

from warehouse.connections import snapshot_statements


def snapshot_engine(path: Path) -> Engine:
    """A read-only engine. Nothing is pooled, so each connection sees the latest run."""
    engine = create_engine("duckdb:///:memory:", poolclass=NullPool)

    @event.listens_for(engine, "connect", insert=True)
    def attach_warehouse(connection: Any, _record: Any) -> None:
        connection.cursor().execute(snapshot_statements(path))

    return engine
