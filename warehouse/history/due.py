"""What is overdue on a given day."""

from dataclasses import dataclass
from datetime import date

from warehouse.queries import Connection, fetch_rows

# The day is written in, since binding a parameter makes DuckDB import pandas.
_OVERDUE = """
    select *, date '{day}' - due_on as days_overdue from mart.due_dates
    where days_overdue > 0 order by priority
"""
# A download that has been taken out of the settings is asked for no more, and so is left out.
_STALE = """
    from mart.freshness
    where is_stale and outcome <> 'failed' and fetched_at >= ?::date - 1 order by source
"""


@dataclass(frozen=True)
class Overdue:
    """An input whose next figure is late. Its fields are the columns of `mart.due`."""

    priority: int
    input: str
    firm: str | None
    is_major: bool
    latest_period: str
    latest_end_date: date
    next_period: str
    due_on: date
    deadline: str
    how_to_get: str
    days_overdue: int

    def __str__(self) -> str:
        return (
            f"{self.input}: the latest is {self.latest_period}, and {self.next_period} was due on "
            f"{self.due_on}. To get it: {self.how_to_get}"
        )


def overdue(connection: Connection, day: date) -> list[Overdue]:
    """List what was overdue on a day, the most important first."""
    return [Overdue(**vars(row)) for row in fetch_rows(connection, _OVERDUE.format(day=day))]


def stale_downloads(connection: Connection, day: date) -> list[str]:
    """Give a sentence for each download that has just answered, and has stopped moving."""
    return [
        f"{row.source} is stale: it still ends at {row.latest_period}."
        for row in fetch_rows(connection, _STALE, day)
    ]
