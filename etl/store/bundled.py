"""The cited figures that ship with pvcost. They load through the same code as a user's file."""

from pathlib import Path

from etl.options import LoadOptions
from warehouse.files.integrity import sha256
from warehouse.queries import Connection

FOLDER = Path(__file__).with_name("bundled_figures")
_LAST_LOADED = """
    select file_name, arg_max(sha256, load_id) from meta.loads where origin = 'bundled' group by all
"""


def outdated_bundled_files(connection: Connection) -> list[Path]:
    """The files that the warehouse lacks, or has from another release."""
    loaded = dict(connection.execute(_LAST_LOADED).fetchall())
    files = sorted(FOLDER.glob("*.csv"))
    return [path for path in files if loaded.get(path.name) != sha256(path)]


def load_bundled(connection: Connection) -> None:
    from etl.store.loading import load_file  # A run with nothing new needs only the function above.

    for path in outdated_bundled_files(connection):
        load_file(connection, path, LoadOptions(), origin="bundled")
