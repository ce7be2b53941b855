"""The report's day, from which every age and every "ahead" is counted."""

from datetime import date

from warehouse.queries import Connection, fetch_value

_DAY = "select arg_max(coalesce(as_of, started_at), run_id)::date from meta.runs"


def report_day(connection: Connection) -> date:
    """Give the day of the run, or the day as of which it was made."""
    day: date = fetch_value(connection, _DAY)
    return day


def months_between(earlier: date, later: date) -> int:
    """Count calendar months, whatever the days."""
    return 12 * (later.year - earlier.year) + later.month - earlier.month
