"""Each `format-N` folder holds what that release offered, and a home that it really wrote."""

import re
import shutil
import tarfile
from collections import Counter
from importlib import import_module
from pathlib import Path

import duckdb
import pandas as pd
import pytest

import pvcost
from tests.released.interface import interface
from tests.released.simulated_user import use
from warehouse.schema.catalog import datasets
from warehouse.schema.migrations import latest_format

RELEASES = sorted(
    Path(__file__).parent.glob("format-*"),
    key=lambda folder: int(folder.name.removeprefix("format-")),
)
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
pytestmark = pytest.mark.xdist_group("released")

# These tell how the home came to be, which differs between one that was upgraded and a new one.
HISTORY_TABLES = {"mart.revisions", "mart.forecast_outcomes", "results.changes"}
HISTORY_COLUMNS = ["run_id", "load_id"]
STORED_COLUMNS = """
    select schema_name || '.' || table_name, string_agg('"' || column_name || '"')
    from duckdb_columns() semi join duckdb_tables() using (table_oid)
    where schema_name not in ('staging', 'mart')
        and table_name not in ('built_relations', 'settings', 'warnings')
    group by 1
"""


@pytest.fixture(scope="module")
def new_home(tmp_path_factory):
    home = tmp_path_factory.mktemp("released") / "home"
    use(home, first_run=False)
    return home


@pytest.fixture(scope="module")
def offered(new_home, tmp_path_factory):
    copy = tmp_path_factory.mktemp("interface") / "home"
    return interface(shutil.copytree(new_home, copy, symlinks=True))


def recorded(release):
    return (release / "interface.txt").read_text(encoding="utf-8").splitlines()


def old_home(release, folder):
    with tarfile.open(release / "home.tar.xz") as archive:
        archive.extractall(folder, filter="data")
    return folder / "home"


def contents(home):
    with pvcost.connect(home) as connection:
        tables = [table for table in datasets(connection) if table.name not in HISTORY_TABLES]
        frames = {
            table.name: connection.sql(f"from {table.name} order by all").df() for table in tables
        }
    return {
        name: frame.drop(columns=HISTORY_COLUMNS, errors="ignore") for name, frame in frames.items()
    }


def assert_same(found, expected, *schemas):
    assert found.keys() == expected.keys()
    for name in (name for name in expected if name.startswith(schemas)):
        pd.testing.assert_frame_equal(found[name], expected[name], rtol=1e-9, atol=1e-12, obj=name)


def needs_less(line, offered):
    """An argument or a setting that was needed may gain a default."""
    subject, found, needed = line.partition(" needs (")
    now = (
        each.removeprefix(subject + found) for each in offered if each.startswith(subject + found)
    )
    return bool(found) and any(
        {*re.findall(r"\w+", each)} <= {*re.findall(r"\w+", needed)} for each in now
    )


def test_this_format_has_been_recorded():
    """If not: `python -m tests.released.record`."""
    assert f"format-{latest_format()}" in [folder.name for folder in RELEASES]


@each_release
def test_nothing_that_was_offered_has_gone(release, offered):
    lines = [line for line in recorded(release) if not line.startswith("import ")]
    assert [line for line in lines if line not in offered and not needs_less(line, offered)] == []


@each_release
def test_public_names_can_be_imported_from_where_they_were_defined(release):
    lines = [line for line in recorded(release) if line.startswith("import ")]
    paths = [line.removeprefix("import ").rpartition(".") for line in lines]
    assert paths
    assert [path for path in paths if not hasattr(import_module(path[0]), path[2])] == []


@each_release
def test_a_released_home_opens_whole_and_then_equals_a_new_one(release, new_home, tmp_path):
    home, expected = old_home(release, tmp_path), contents(new_home)
    with duckdb.connect(home / "warehouse.duckdb", read_only=True) as connection:
        tables = dict(connection.sql(STORED_COLUMNS).fetchall())
        queries = {table: f"select {columns} from {table}" for table, columns in tables.items()}
        rows = {table: connection.sql(query).fetchall() for table, query in queries.items()}
    assert (len(rows["meta.runs"]), rows["mine.notes"]) == (2, [(42,)])
    reports = {path: path.read_bytes() for path in home.glob("reports/runs/*/*")}

    with pvcost.connect(home) as connection:
        for table, query in queries.items():
            assert Counter(rows[table]) <= Counter(connection.sql(query).fetchall()), table
    assert_same(contents(home), expected, "mart", "custom")

    outcome = pvcost.run(home, force=True)
    assert outcome.run_id == 3
    assert "A simulated user's footer." in outcome.report.html.read_text(encoding="utf-8")
    assert reports
    assert reports == {path: path.read_bytes() for path in reports}
    with pvcost.connect(home) as connection:
        for table in (table for table in queries if table != "meta.reported_figures"):
            assert Counter(rows[table]) <= Counter(connection.sql(queries[table]).fetchall()), table
    assert_same(contents(home), expected, "mart", "results", "custom")
