"""The one clock. A command reads it at its start, and passes the time to what counts from it."""

import os
from datetime import UTC, date, datetime

from warehouse.errors import PvcostError

TODAY = "PVCOST_TODAY"
"""The environment variable that sets the day, for a test or a rehearsal."""


def utc_now() -> datetime:
    """Give the time as the warehouse stores it: UTC, with no zone attached."""
    now = datetime.now(UTC).replace(tzinfo=None)
    if not (day := os.environ.get(TODAY)):
        return now
    try:
        return datetime.combine(date.fromisoformat(day), now.time())
    except ValueError:
        raise PvcostError(f"{TODAY} is {day!r}. Unset it, or write a day as 2029-03-31.") from None


def utc_today() -> date:
    return utc_now().date()
