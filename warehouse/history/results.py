"""Storing what the models found. `results.X_by_run` keeps every run; `results.X` is the latest."""

from collections.abc import Mapping

from warehouse.queries import Connection, Records, insert_records

ResultTables = Mapping[str, Records]


def store_results(connection: Connection, run_id: int, tables: ResultTables) -> None:
    for name, records in tables.items():
        insert_records(connection, f"results.{name}_by_run", records, run_id=run_id)
