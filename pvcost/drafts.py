"""The steps that every change to the warehouse begins with."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from etl.store.bundled import load_bundled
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
