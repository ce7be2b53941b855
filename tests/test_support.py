"""The shortcuts of `tests.support` give what the long way does."""

from etl.store.bundled import load_bundled
from tests.support.warehouses import unbuilt
from warehouse.schema.catalog import all_tables


def test_the_copied_bundled_rows_are_those_of_a_load():
    copied, loaded = unbuilt(bundled=True), unbuilt()
    load_bundled(loaded)
    for table in all_tables(loaded):
        rows = f"select columns(lambda name: not ends_with(name, '_at')) from {table.name}"
        assert copied.sql(rows).fetchall() == loaded.sql(rows).fetchall(), table.name
