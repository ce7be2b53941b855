"""The stages that every change to the warehouse begins with: a private copy, and its marts."""

import logging
from collections.abc import Iterator, Sequence, Set
from contextlib import contextmanager
from functools import partial
from importlib import import_module
from pathlib import Path

from etl.store.bundled import load_bundled, outdated_bundled_files
from pvcost.pipeline.second_core import meanwhile
from warehouse.home import Home
from warehouse.publish.draft import Draft, private_copy
from warehouse.queries import Connection, transaction
from warehouse.schema.build import create_macros, drop_built, rebuild
from warehouse.schema.checks import check
from warehouse.settings import Settings, read_settings

progress = logging.getLogger("pvcost").info


@contextmanager
def open_draft(home: Home, files: Sequence[Path] = ()) -> Iterator[tuple[Draft, Settings]]:
    """A private copy of the warehouse, with this release's bundled figures and room for `files`."""
    settings = read_settings(home.settings)
    progress("Opening the warehouse")
    with private_copy(home, settings.publishing, files) as draft:
        with transaction(draft.connection):
            create_macros(draft.connection)
            if outdated_bundled_files(draft.connection):
                drop_built(draft.connection, "staging", "mart")  # No part of them can stand.
                load_bundled(draft.connection)
        yield draft, settings


def build_and_check(
    connection: Connection, settings: Settings, changed: Set[str] | None = None
) -> list[str]:
    """Return the new warnings. `changed` are the only raw tables with new rows, if known.

    If there are none, the marts stand, and all are checked.
    """
    progress("Building and checking the marts")
    with transaction(connection):
        return check(connection, rebuild(connection, settings, changed) or None)


def build_marts(
    connection: Connection, settings: Settings, changed: Set[str] | None = None
) -> list[str]:
    """Build and check the marts, while the models' slow imports take the other core."""
    import_module("pandas")  # Both threads need it, and must not import it at once.
    work = partial(build_and_check, settings=settings, changed=changed)
    with meanwhile(connection, work) as warnings:
        import_module("pvcost.analyses")
        import_module("reports.render")
    return warnings.result()
