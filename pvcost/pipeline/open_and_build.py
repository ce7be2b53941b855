"""The stages that every change to the warehouse begins with: a private copy, and its marts."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from importlib import import_module

from etl.store.bundled import load_bundled
from pvcost.pipeline.second_core import meanwhile
from warehouse.home import Home
from warehouse.publish.draft import Draft, private_copy
from warehouse.queries import Connection, transaction
from warehouse.schema.build import build, create_macros
from warehouse.schema.checks import check
from warehouse.settings import Settings, read_settings

progress = logging.getLogger("pvcost").info


@contextmanager
def open_draft(home: Home) -> Iterator[tuple[Draft, Settings]]:
    """A private copy of the warehouse, with this release's bundled figures in it."""
    settings = read_settings(home.settings)
    progress("Opening the warehouse")
    with private_copy(home, settings.publishing) as draft:
        with transaction(draft.connection):
            create_macros(draft.connection)
            load_bundled(draft.connection)
        yield draft, settings


def build_and_check(connection: Connection, settings: Settings) -> list[str]:
    """Return the new warnings."""
    progress("Building and checking the marts")
    with transaction(connection):
        build(connection, settings)
        return check(connection)


def build_marts(connection: Connection, settings: Settings) -> list[str]:
    """The same, while the models' slow imports take the other core."""
    import_module("pandas")  # Both threads need it, and must not import it at once.
    with meanwhile(connection, partial(build_and_check, settings=settings)) as warnings:
        import_module("pvcost.analyses")
    return warnings.result()
