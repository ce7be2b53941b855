"""Packing earlier runs. The results here are simulated."""

import pytest

from warehouse.connections import open_writable
from warehouse.history.packing import pack_results
from warehouse.queries import fetch_value
from warehouse.schema.migrations import migrate

TABLE = "results.monthly_hindcasts_by_run"
# Each run repeats the rows of the run before, and adds ten. One row of each run is there twice.
RUNS = f"""
    insert into {TABLE} by name
    select run as run_id, 'module_price' as series, 'Simland' as region, '2020-01' as origin_period,
        place as horizon_months, if(place % 7 = 0, null, sin(place)) as actual,
        cos(place) as median, tan(place) as low_90, ln(place) as high_90, sqrt(place) as no_change
    from range(1, $1 + 1) as runs (run), (from range(1, 6000) union all select 1) as places (place)
    where place <= 5000 + 10 * run
    order by run, place
"""


@pytest.fixture
def warehouse(tmp_path):
    with open_writable(tmp_path / "simulated.duckdb") as connection:
        migrate(connection)
        yield connection


def blocks(connection):
    connection.execute("checkpoint")
    return fetch_value(
        connection, f"select count(distinct block_id) from pragma_storage_info('{TABLE}')"
    )


def test_packed_runs_keep_every_row_in_a_fraction_of_the_room(warehouse):
    warehouse.execute(RUNS, [32])
    warehouse.execute(f"create temporary table before as from {TABLE}")
    unpacked = blocks(warehouse)
    pack_results(warehouse, last_run=32)
    assert blocks(warehouse) < unpacked / 4
    assert not warehouse.sql(f"from before except all from {TABLE}").fetchall()
    assert not warehouse.sql(f"from {TABLE} except all from before").fetchall()


def test_the_run_numbers_of_packed_rows_are_compressed(warehouse):
    warehouse.execute(RUNS, [32])
    pack_results(warehouse, last_run=32)
    warehouse.execute("checkpoint")
    stored = f"""
        select distinct compression from pragma_storage_info('{TABLE}')
        where column_name = 'run_id' and segment_type = 'INTEGER'
    """
    assert "BitPacking" in [name for (name,) in warehouse.sql(stored).fetchall()]


@pytest.mark.parametrize(
    ("last_run", "moved"), [(0, []), (7, []), (8, range(1, 9)), (9, []), (16, range(9, 17))]
)
def test_only_a_whole_batch_is_packed_and_later_runs_stay_in_their_order(
    warehouse, last_run, moved
):
    warehouse.execute(RUNS, [17])
    last_row = fetch_value(warehouse, f"select max(rowid) from {TABLE}")
    pack_results(warehouse, last_run)
    found = f"select distinct run_id from {TABLE} where rowid > {last_row} order by run_id"
    assert [run for (run,) in warehouse.sql(found).fetchall()] == list(moved)
