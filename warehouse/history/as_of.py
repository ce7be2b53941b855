"""Taking a private copy of the warehouse back to what it knew at an earlier moment."""

from datetime import date, datetime, time, timedelta

from warehouse.clock import utc_now
from warehouse.errors import PvcostError
from warehouse.queries import Connection, fetch_rows, fetch_value

_TABLES_WITH = """
    select schema_name || '.' || table_name as name
    from duckdb_columns()
    where database_name = current_database() and column_name = ? and schema_name in ('meta', ?)
        and table_oid in (select table_oid from duckdb_tables() where comment is not null)
        and table_name <> 'run_inputs'
"""


def utc_moment(given: date | str) -> datetime:
    """A day counts up to its end. A time without a zone is in UTC."""
    if isinstance(given, str):
        try:
            given = (date if len(given) <= 10 else datetime).fromisoformat(given)
        except ValueError:
            raise PvcostError(
                f"{given!r} is not a date. Write 2026-03-31, or 2026-03-31T12:00 for a time in UTC."
            ) from None
    if not isinstance(given, datetime):
        given = datetime.combine(given, time.max)
    offset = given.utcoffset() if 1 < given.year < date.max.year else None
    moment = given.replace(tzinfo=None) - (offset or timedelta())
    if moment > utc_now() + timedelta(days=2):
        raise PvcostError(f"{moment:%Y-%m-%d} has not come yet.")
    return moment


def rewind(connection: Connection, moment: datetime) -> None:
    """Forget every load, withdrawal, download and run after `moment`."""
    # A restore that could not bring back an earlier release's figures leaves older loads than that.
    first = fetch_value(
        connection, "select min(loaded_at) from meta.loads where origin = 'bundled'"
    )
    if moment < first:
        raise PvcostError(
            f"This warehouse knew nothing then: its first figures came on {first:%Y-%m-%d} "
            f"at {first:%H:%M} UTC. For forecasts from earlier years, see results.hindcasts."
        )
    last_load = fetch_value(
        connection, "select max(load_id) from meta.loads where loaded_at <= ?", moment
    )
    # A run that was restored from its datasets has only its start.
    runs_by_then = "from meta.runs where coalesce(finished_at, started_at) <= ?"
    last_run = fetch_value(connection, f"select coalesce(max(run_id), 0) {runs_by_then}", moment)
    if last_run != fetch_value(connection, "select max(run_id) from meta.runs"):
        connection.execute("delete from meta.reported_figures")
    for key, schema, last in (("load_id", "raw", last_load), ("run_id", "results", last_run)):
        for table in fetch_rows(connection, _TABLES_WITH, key, schema):
            connection.execute(f"delete from {table.name} where {key} > {last}")
    connection.execute(f"delete from meta.run_inputs where run_id > {last_run}")
    connection.execute("delete from meta.fetches where fetched_at > ?", [moment])
    connection.execute("update meta.loads set withdrawn_at = null where withdrawn_at > ?", [moment])
