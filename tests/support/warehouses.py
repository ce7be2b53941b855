"""A warehouse in memory, for testing the SQL without publishing or rendering."""

import tempfile

import duckdb

from etl.bundled import load_bundled
from etl.loading import load_file
from etl.options import LoadOptions
from tests.support.files import write
from warehouse.build import build
from warehouse.migrations import migrate
from warehouse.queries import fetch_rows
from warehouse.settings import Settings


def built_from(*contents, bundled=True, **settings):
    connection = duckdb.connect()
    migrate(connection)
    if bundled:
        load_bundled(connection)
    with tempfile.TemporaryDirectory() as folder:
        for number, content in enumerate(contents):
            load_file(connection, write(folder, f"{number}.csv", content), LoadOptions())
    build(connection, Settings.model_validate(settings))
    return connection


def one(connection, relation, **key):
    """The only row of `relation` with these column values."""
    where = " and ".join(f"{column} = ?" for column in key) or "true"
    (row,) = fetch_rows(connection, f"from {relation} where {where}", *key.values())
    return row


def flags(row):
    return set(row.flags.split(", "))
