"""Using the second core: DuckDB works without holding Python's lock."""

from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from typing import TypeVar

from warehouse.connections import cursor_of
from warehouse.queries import Connection

T = TypeVar("T")


@contextmanager
def meanwhile(connection: Connection, work: Callable[[Connection], T]) -> Iterator[Future[T]]:
    """Do `work` on a cursor of its own, while the block runs. It sees what has been committed."""
    with cursor_of(connection) as cursor, ThreadPoolExecutor(1) as pool:
        future = pool.submit(work, cursor)
        yield future
        future.result()
