"""The log of runs, and of what each one rested on."""

import json
from datetime import datetime

from warehouse.clock import utc_now
from warehouse.files.integrity import sha256
from warehouse.history.purchases import SHARING, is_sharing
from warehouse.home import DESCRIPTOR_NAME, Home
from warehouse.queries import (
    Connection,
    Row,
    fetch_row,
    fetch_rows,
    fetch_value,
    insert_records,
    quote_name,
)
from warehouse.settings import Settings
from warehouse.version import __version__

_LOADS_THAT_COUNT = """
    select load_id, file_name, sha256 from meta.loads semi join staging.loads using (load_id)
"""
_USERS_TABLES = """
    select schema_name, table_name from duckdb_tables()
    where database_name = current_database()
        and schema_name not in ('meta', 'raw', 'staging', 'mart', 'results')
"""


def record_run(
    connection: Connection, home: Home, started_at: datetime, as_of: datetime | None
) -> int:
    """Log a run with its settings, seed and inputs, and return its number."""
    run_id = fetch_value(
        connection,
        """
        insert into meta.runs by name
        select
            (select greatest(max(run_id), ?) + 1 from meta.runs) as run_id,
            (select max(run_id) from meta.runs where exists (from meta.reported_figures))
                as previous_run_id,
            ? as started_at,
            ? as as_of,
            ? as pvcost_version,
            (select max(load_id) from meta.loads) as last_load_id,
            settings -> '$.forecast.seed' as seed,
            settings
        from meta.settings
        returning run_id
        """,
        published_run(home),  # A restored backup must not write over later reports.
        started_at,
        as_of,
        __version__,
    )
    inputs = [vars(row) for row in _current_inputs(connection, home)]
    insert_records(connection, "meta.run_inputs", inputs, run_id=run_id)
    return int(run_id)


def finish_run(connection: Connection, run_id: int) -> None:
    connection.execute("update meta.runs set finished_at = ? where run_id = ?", [utc_now(), run_id])
    connection.execute("delete from meta.reported_figures")
    connection.execute("insert into meta.reported_figures by name from staging.figures")


def latest_run(connection: Connection) -> Row | None:
    return fetch_row(connection, "from meta.runs order by run_id desc limit 1")


def latest_run_id(connection: Connection) -> int:
    return int(fetch_value(connection, "select max(run_id) from meta.runs"))


def published_run(home: Home) -> int:
    """The run of the latest datasets, or 0."""
    try:
        return int(json.loads((home.latest_export / DESCRIPTOR_NAME).read_bytes())["run"]["run_id"])
    except (OSError, ValueError, KeyError):
        return 0


def has_same_inputs(connection: Connection, home: Home, run_id: int) -> bool:
    used = f"select load_id, file_name, sha256 from meta.run_inputs where run_id = {run_id}"
    then, now = fetch_rows(connection, used), _current_inputs(connection, home)
    return {tuple(vars(row).values()) for row in then} == {tuple(vars(row).values()) for row in now}


def run_settings(connection: Connection) -> Settings:
    """The settings of the latest run, whatever `pvcost.toml` says now."""
    query = "select arg_max(settings, run_id) from meta.runs"
    return Settings.model_validate_json(fetch_value(connection, query))


def _current_inputs(connection: Connection, home: Home) -> list[Row]:
    own = {path.relative_to(home.root).as_posix(): sha256(path) for path in home.own_files()}
    # A user's view may read any table of theirs.
    for table in fetch_rows(connection, _USERS_TABLES) if home.view_files() else []:
        name = f"{quote_name(table.schema_name)}.{quote_name(table.table_name)}"
        rows = f"select sha256(concat(sum(hash(each_row)))) from {name} as each_row"
        own[name] = fetch_value(connection, rows)
    if is_sharing(connection, home):
        own[SHARING] = "true"
    return fetch_rows(connection, _LOADS_THAT_COUNT) + [
        Row(load_id=None, file_name=name, sha256=digest) for name, digest in own.items()
    ]
