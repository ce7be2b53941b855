"""A warehouse in memory, for testing the SQL without publishing or rendering."""

import atexit
import shutil
import tempfile
from functools import cache
from pathlib import Path
from unittest.mock import patch

import duckdb

from etl.options import LoadOptions
from etl.store.bundled import load_bundled
from etl.store.loading import load_file
from tests.support.files import write
from warehouse.queries import fetch_rows, quote_text
from warehouse.schema.build import build, create_macros
from warehouse.schema.migrations import migrate
from warehouse.settings import Settings


def unbuilt(bundled=False):
    connection = duckdb.connect(config={"threads": 1})
    migrate(connection)
    create_macros(connection)
    if bundled:
        connection.execute(_copying_of_bundled_rows())
    return connection


@cache
def _copying_of_bundled_rows():
    """The bundled files are read once in a process. This SQL copies the rows that they gave."""
    folder = tempfile.mkdtemp()
    atexit.register(shutil.rmtree, folder)
    path = Path(folder) / "loaded.duckdb"
    with duckdb.connect(path, config={"threads": 1}) as connection:
        migrate(connection)
        create_macros(connection)
        tables = "select schema_name || '.' || table_name as name from duckdb_tables()"
        empty = [row.name for row in fetch_rows(connection, f"{tables} where estimated_size = 0")]
        load_bundled(connection)
        filled = [name for name in empty if connection.execute(f"from {name}").fetchone()]
    inserts = "".join(f"insert into memory.{name} from loaded.{name};" for name in filled)
    return f"attach {quote_text(str(path))} (read_only); {inserts} detach loaded"


def load_into(connection, content, name="table.csv", **options):
    """`content` is a file's path, its text or its bytes."""
    with tempfile.TemporaryDirectory() as folder:
        path = content if isinstance(content, Path) else write(folder, name, content)
        return load_file(connection, path, LoadOptions(**options))


def built(connection, **settings):
    """Without the columns' comments, which the published warehouse's tests look at."""
    with patch("warehouse.schema.build.describe_columns"):
        build(connection, Settings.model_validate(settings))
    return connection


def built_from(*contents, bundled=True, **settings):
    connection = unbuilt(bundled)
    for number, content in enumerate(contents):
        load_into(connection, content, f"{number}.csv", force=True)  # Simulated figures.
    return built(connection, **settings)


def one(connection, relation, **key):
    """The only row of `relation` with these column values."""
    where = " and ".join(f"{column} = ?" for column in key) or "true"
    (row,) = fetch_rows(connection, f"from {relation} where {where}", *key.values())
    return row


def flags(row):
    return set(row.flags.split(", "))
