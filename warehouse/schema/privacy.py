"""Which tables tell of a user's own purchases, and so stay out of what is handed to others."""

import re

from warehouse.queries import Connection, fetch_rows, fetch_value
from warehouse.schema.build import resting_on

PURCHASES_LAYOUT = "purchases"
UNNAMED_FILE = "(purchases)"
"""What stands for the name of a file of purchases, in a data package."""
_RAW = "raw.purchases"
# These have the files' names, and options such as the freight.
_LOGS = {"meta.loads", "meta.run_inputs"}
_USERS_VIEWS = """
    select schema_name || '.' || view_name as name, sql from duckdb_views()
    where database_name = current_database() and not internal
        and name not in (select name from meta.built_relations where name not like 'custom.%')
        and not (schema_name = 'results' and comment is not null)
"""


def purchase_relations() -> set[str]:
    """Name the table of orders, and each relation of pvcost's that rests on it."""
    return resting_on({_RAW})


def private_tables(connection: Connection) -> set[str]:
    """Name those relations; and once there are orders, the logs and each view that names any."""
    private = purchase_relations()
    if not fetch_value(connection, f"select count(*) from {_RAW}"):
        return private
    private |= _LOGS
    views = fetch_rows(connection, _USERS_VIEWS)
    while reading := {view.name for view in views if _names_any(view.sql, private)} - private:
        private |= reading
    return private


def _names_any(sql: str, tables: set[str]) -> bool:
    """A name counts without its schema too, since to hold back too much is the smaller harm."""
    names = "|".join(re.escape(table.partition(".")[2]) for table in tables)
    return bool(re.search(rf"(?i)(?<!\w)(?:{names})(?!\w)", sql))
