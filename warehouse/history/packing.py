"""Packing the results of earlier runs, so that rows which they repeat take little room.

DuckDB stores a stretch of equal values once. So packing only sorts: every row stays in its table.
"""

from warehouse.queries import Connection, fetch_value
from warehouse.schema.migrations import result_tables

BATCHES = (32, 8)
"""How many runs are packed together, the most first. No run sorts more, however old the home."""


def pack_results(connection: Connection, last_run: int) -> None:
    """Sort the batch of runs that ends with `last_run`, if one does, so that equal rows meet."""
    sizes = [size for size in BATCHES if last_run >= size and last_run % size == 0]
    if not sizes:
        return
    for table in result_tables():
        batch = f"{table} where run_id between {last_run - sizes[0] + 1} and {last_run}"
        last_unsorted = fetch_value(connection, f"select max(rowid) from {batch}")
        if last_unsorted is not None:
            connection.execute(
                f"insert into {table} by name "
                f"select * exclude (run_id), run_id from {batch} order by all;"
                f"delete from {batch} and rowid <= {last_unsorted}"
            )
