"""What `tests.support` remembers is what would have been worked out."""

import duckdb

from etl.store.bundled import load_bundled
from tests.support.remembering import remembered
from tests.support.warehouses import unbuilt
from warehouse.queries import fetch_value
from warehouse.schema.catalog import all_tables
from warehouse.settings import Settings


def test_a_result_is_used_again_only_while_all_that_it_read_is_the_same(tmp_path):
    calls = []

    def analyse(connection, settings):
        calls.append(fetch_value(connection, "from prices") + settings.forecast.seed)
        return calls[-1]

    analyse_once, connection = remembered(analyse, tmp_path), duckdb.connect()
    connection.execute("create table prices as select 0.3::double")
    assert analyse_once(connection, Settings()) == 0.3
    assert analyse_once(connection, Settings(esp={"tax_rate": 0.4})) == 0.3
    assert analyse_once(connection, Settings(forecast={"seed": 1})) == 1.3
    connection.execute("create or replace table prices as select 0.1::double + 0.2::double")
    assert analyse_once(connection, Settings()) == 0.1 + 0.2
    assert calls == [0.3, 1.3, 0.1 + 0.2]


def test_the_copied_bundled_rows_are_those_of_a_load():
    copied, loaded = unbuilt(bundled=True), unbuilt()
    load_bundled(loaded)
    for table in all_tables(loaded):
        rows = f"select columns(lambda name: not ends_with(name, '_at')) from {table.name}"
        assert copied.sql(rows).fetchall() == loaded.sql(rows).fetchall(), table.name
