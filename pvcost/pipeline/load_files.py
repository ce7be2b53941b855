"""Loading files that nobody is watching, each on its own, so that a bad one stops no other."""

from collections.abc import Sequence
from pathlib import Path

from etl.errors import InputError
from etl.options import LoadOptions, given_options
from etl.readers.recognising import table_of
from etl.sources.inbox import Refusal, version_of, waiting_files
from etl.sources.originals import archive_original
from etl.store.loading import load_file, tables_of
from pvcost.pipeline.open_and_build import progress
from pvcost.pipeline.outcomes import Intake
from warehouse.errors import DataCheckError
from warehouse.home import Home
from warehouse.queries import Connection, transaction
from warehouse.schema.build import rebuild
from warehouse.schema.checks import check
from warehouse.settings import Settings


def options_for(path: Path, settings: Settings, given: LoadOptions | None = None) -> LoadOptions:
    """Those that the settings have for its name, under any that were given."""
    return LoadOptions(
        **settings.loading.options_for(path.name) | given_options(given or LoadOptions())
    )


def take_in(connection: Connection, settings: Settings, home: Home, warnings: list[str]) -> Intake:
    """Add the inbox to marts that are built, and gave these `warnings`."""
    tables = [path for path in waiting_files(home.inbox) if table_of(path) == path]
    versions = {path: version_of(path) for path in tables}
    intake = load_each(connection, settings, home, tables)
    intake.versions.update(versions)
    intake.warnings[:0] = warnings
    return intake


def load_each(
    connection: Connection, settings: Settings, home: Home, paths: Sequence[Path]
) -> Intake:
    """Each file is built and checked on its own, and rolled back if it fails."""
    intake = Intake()
    for path in paths:
        progress(f"Reading {path.name}")
        try:
            with transaction(connection):
                options = options_for(path, settings)
                loaded = load_file(connection, path, options, progress=progress)
                if loaded.load_id:
                    touched = rebuild(connection, settings, tables_of(connection, [loaded]))
                    intake.warnings += check(connection, touched)
            archive_original(path, loaded.sha256, home.archive)
            intake.loads.append(loaded)
        except InputError as error:
            intake.refusals.append(Refusal(path.name, str(error)))
        except DataCheckError as error:
            intake.refusals.append(Refusal(path.name, f"{path.name}: {error}"))
    return intake
