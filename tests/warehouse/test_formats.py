"""A warehouse of each earlier format opens whole. Its rows here are simulated."""

import duckdb
import pytest

import pvcost
from warehouse.files.integrity import sha256
from warehouse.schema.migrations import format_version, latest_format
from warehouse.schema.sql_files import SQL_ROOT, sql_files

SAMPLE_OF_TYPE = {"BOOLEAN": "true", "TIMESTAMP": "'2026-01-01'", "DATE": "'2026-01-01'"}


def write_format(path, version):
    """With a user's figure, a user's table, and a row in every table of results."""
    with duckdb.connect(path) as connection:
        for number, migration in enumerate(sql_files("migrations")[:version], start=1):
            connection.execute(migration.statement)
            connection.execute(f"insert into meta.migrations values ({number}, 'old', '0.0')")
        connection.execute("""
            insert into meta.loads (load_id, loaded_at, origin, file_name, sha256, layout,
                rows_read, rows_added, rows_revised)
            values (1, '2026-01-01', 'user', 'mine.csv', '', 'market', 1, 1, 0);
            insert into raw.observations
            values (1, 2, 'module_price', 'World', '2012', 1.25, 'USD/W', 'USD/W', 1, null, 'mine');
            insert into meta.runs (run_id, started_at, pvcost_version, last_load_id, settings)
            values (1, '2026-01-01', '0.0', 1, '{}');
            create table notes as select 42 as answer;
        """)
        results = "select table_name, list(data_type order by column_index) from duckdb_columns()"
        for table, types in connection.sql(
            f"{results} where schema_name = 'results' group by 1"
        ).fetchall():
            cells = ", ".join(SAMPLE_OF_TYPE.get(name, "1") for name in types)
            connection.execute(f"insert into results.{table} values ({cells})")
        columns = """
            select schema_name || '.' || table_name, string_agg('"' || column_name || '"')
            from duckdb_columns() where not internal and table_name <> 'migrations' group by 1
        """
        queries = [
            f"select {names} from {table}" for table, names in connection.sql(columns).fetchall()
        ]
        return {query: connection.sql(query).fetchall() for query in queries}


@pytest.mark.parametrize("version", range(1, latest_format()))
def test_an_earlier_format_opens_with_every_row(tmp_path, version):
    before = write_format(tmp_path / "warehouse.duckdb", version)
    with pvcost.connect(tmp_path) as connection:
        assert format_version(connection) == latest_format()
        for query, rows in before.items():
            assert set(rows) <= set(connection.sql(query).fetchall()), query
        price = "select value from mart.observations where source_id = 'mine'"
        assert connection.sql(price).fetchall() == [(1.25,)]


@pytest.mark.unread("pdf", "datasets")
def test_the_first_format_takes_a_new_run(tmp_path):
    write_format(tmp_path / "warehouse.duckdb", 1)
    assert pvcost.run(tmp_path).run_id == 2


def test_no_released_migration_has_been_edited():
    """A change to the tables is a new file, and a new line in migrations.sha256."""
    folder = SQL_ROOT / "migrations"
    released = [line.split() for line in (folder / "migrations.sha256").read_text().splitlines()]
    assert [[sha256(path), path.name] for path in sorted(folder.glob("*.sql"))] == released
