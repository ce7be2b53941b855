"""Using the second core: DuckDB works without holding Python's lock."""

from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from importlib import import_module
from typing import TypeVar

from warehouse.connections import cursor_of
from warehouse.files.cache import Cache
from warehouse.queries import Connection

T = TypeVar("T")


@contextmanager
def meanwhile(connection: Connection, work: Callable[[Connection], T]) -> Iterator[Future[T]]:
    """Do `work` on a cursor of its own, while the block runs. It sees what has been committed."""
    with cursor_of(connection) as cursor, ThreadPoolExecutor(1) as pool:
        future = pool.submit(work, cursor)
        yield future
        future.result()


def warm_up(cache: Cache) -> None:
    """Do what a run with nothing in its cache will need. A worker has time for it in the build."""
    from reports.templating import compile_templates

    import_module("scipy.stats")
    import_module("statsmodels.regression.linear_model")
    compile_templates(cache)
