"""Storing what the models found. `results.X_by_run` keeps every run; `results.X` is the latest."""

from collections.abc import Mapping

from warehouse.queries import Connection, Records, fetch_rows, insert_records, quote_text

ResultTables = Mapping[str, Records]


def store_results(connection: Connection, run_id: int, tables: ResultTables) -> None:
    for name, records in tables.items():
        insert_records(connection, f"results.{name}_by_run", records, run_id=run_id)


def create_latest_views(connection: Connection) -> None:
    tables = """
        select table_name as name, comment from duckdb_tables()
        where schema_name = 'results' and ends_with(table_name, '_by_run') and comment is not null
    """
    for table in fetch_rows(connection, tables):
        view = f"results.{table.name.removesuffix('_by_run')}"
        connection.execute(
            f"create or replace view {view} as from results.{table.name} "
            f"where run_id = (select max(run_id) from meta.runs);"
            f"comment on view {view} is {quote_text(table.comment + ' The latest run only.')}"
        )
