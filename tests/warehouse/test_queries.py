"""The helpers that take any connection, not only the warehouse's."""

import duckdb

from warehouse.queries import insert_records
from warehouse.schema.keys import key_fault


def test_records_go_into_a_connection_without_external_access():
    with duckdb.connect(config={"enable_external_access": False}) as connection:
        connection.execute("create table prices (price double, run_id integer)")
        insert_records(connection, "prices", [{"price": 0.5}, {"price": float("nan")}], run_id=7)
        assert connection.sql("from prices").fetchall() == [(0.5, 7), (None, 7)]


def test_a_key_with_an_unknown_column_gets_a_reason():
    with duckdb.connect() as connection:
        assert key_fault(connection, "select 1 as firm", ["maker"]) == "it has no column maker"
