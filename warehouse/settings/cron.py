"""When a cron expression fires, as Debian's cron has it.

APScheduler's own trigger counts Monday as 0, wants both the day of the month and the weekday to
match, and skips or repeats a time when the clocks change. cronsim does none of these.
"""

from collections.abc import Iterator
from datetime import UTC, datetime
from zoneinfo import ZoneInfo

from cronsim import CronSim, CronSimError

_SHORTHANDS = {
    "@hourly": "0 * * * *",
    "@daily": "0 0 * * *",
    "@weekly": "0 0 * * 0",
    "@monthly": "0 0 1 * *",
    "@yearly": "0 0 1 1 *",
}


def fire_times(cron: str, timezone: str, after: datetime) -> Iterator[datetime]:
    """In UTC, since two local times that differ only in their fold would compare as equal."""
    local = CronSim(_SHORTHANDS.get(cron, cron), after.astimezone(ZoneInfo(timezone)))
    return (time.astimezone(UTC) for time in local if time.astimezone(UTC) > after)


def require_valid(cron: str) -> None:
    try:
        next(fire_times(cron, "UTC", datetime.now(UTC)))
    except CronSimError as error:
        raise ValueError(f"{cron!r} is not a cron time that can come ({error})") from None
    except StopIteration:
        raise ValueError(f"{cron!r} never comes") from None
