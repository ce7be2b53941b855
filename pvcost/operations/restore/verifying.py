"""Holding the loads that were read again against whatever is left of their first reading."""

from pvcost.operations.restore.old_file import OLD, OldFile
from warehouse.history.kept_rows import raw_tables
from warehouse.history.load_record import RecordedLoad, stored_loads
from warehouse.queries import Connection, fetch_rows, quote_name

_FIGURE = "load_id, subject, detail, period, value, unit, price_year, source_id"


def differing_from_record(connection: Connection, recorded: list[RecordedLoad]) -> set[int]:
    """Find the loads that give another kind or number of rows than they did."""

    def shape(load: RecordedLoad) -> tuple[object, ...]:
        return load.layout, load.rows_read, load.publisher_file

    before = {load.load_id: shape(load) for load in recorded if load.layout}
    stored = stored_loads(connection)
    return {load.load_id for load in stored if before.get(load.load_id) not in (None, shape(load))}


def differing_from_old_file(connection: Connection, old: OldFile) -> set[int]:
    """Find the loads that have rows in the old file, and not in the new."""
    differing = set()
    for table in filter(old.can_read, raw_tables()):
        old_columns, new_columns = (
            connection.sql(f"from {name} limit 0").columns for name in (f"{OLD}.{table}", table)
        )
        columns = ", ".join(quote_name(name) for name in old_columns if name in new_columns)
        gone = f"select {columns} from {OLD}.{table} except select {columns} from {table}"
        differing |= _loads_of(connection, gone)
    return differing


def differing_from_datasets(connection: Connection, revisions: str) -> set[int]:
    """Find the loads whose figures are not those in the last datasets. It needs the marts."""
    then = f"(from {revisions} semi join meta.loads using (load_id, loaded_at))"
    now = f"(from mart.revisions semi join {then} using (load_id))"
    then, now = (f"select {_FIGURE} from {rows}" for rows in (then, now))
    return _loads_of(connection, f"({then} except {now}) union all ({now} except {then})")


def _loads_of(connection: Connection, rows: str) -> set[int]:
    query = f"select distinct load_id from ({rows}) semi join meta.loads using (load_id)"
    return {row.load_id for row in fetch_rows(connection, query)}
