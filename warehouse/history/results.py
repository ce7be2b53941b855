"""Storing what the models found. `results.X_by_run` keeps every run; `results.X` is the latest."""

from collections.abc import Mapping
from datetime import date

from warehouse.queries import Connection, Records, insert_records

ResultTables = Mapping[str, Records]
KEY_FIGURES = "results.key_figures"


def store_results(connection: Connection, run_id: int, tables: ResultTables) -> None:
    for name, records in tables.items():
        insert_records(connection, f"results.{name}_by_run", records, run_id=run_id)


def store_key_figures(connection: Connection, run_id: int, day: date, figures: Records) -> None:
    """Store page one's figures. Those of a report that is written again replace the earlier."""
    connection.execute(f"delete from {KEY_FIGURES}_by_run where run_id = ?", [run_id])
    placed = [{**figure, "position": place} for place, figure in enumerate(figures, start=1)]
    insert_records(connection, f"{KEY_FIGURES}_by_run", placed, run_id=run_id, report_date=day)
