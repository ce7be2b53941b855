"""The scheduler's log: what tells it, after a restart, which jobs it missed."""

from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Literal

from warehouse.files.json_lines import append_entry, read_entries
from warehouse.home import Home
from warehouse.settings.cron import fire_times
from warehouse.settings.operations import Schedule

Outcome = Literal["scheduled", "succeeded", "failed", "interrupted"]


@dataclass(frozen=True)
class JobEntry:
    job: str
    outcome: Outcome
    """`scheduled` marks when the scheduler first saw the job."""
    started_at: str
    seconds: float = 0
    attempts: int = 0
    message: str | None = None
    undelivered: str | None = None
    """Why a message about this did not reach someone."""
    delivered: dict[str, int] = field(default_factory=dict)
    """By channel, the run whose report it was sent."""
    told: dict[str, list[str]] = field(default_factory=dict)
    """By channel and topic, such as `mail due`, the sentences that need not be sent again."""


def log_job(home: Home, entry: JobEntry) -> None:
    append_entry(home.job_log, entry)


def last_entries(home: Home) -> dict[str, JobEntry]:
    """By job. One that was interrupted is still owed, so that entry does not count."""
    entries = read_entries(home.job_log, JobEntry)
    return {entry.job: entry for entry in entries if entry.outcome != "interrupted"}


def last_delivered(home: Home) -> dict[str, int]:
    entries = read_entries(home.job_log, JobEntry)
    return {channel: run for entry in entries for channel, run in entry.delivered.items()}


def already_told(home: Home, key: str) -> list[str]:
    """List what was last sent under a key of `JobEntry.told`."""
    entries = read_entries(home.job_log, JobEntry)
    return next((entry.told[key] for entry in reversed(entries) if key in entry.told), [])


def due_times(home: Home, schedule: Schedule) -> dict[str, datetime]:
    """When each job is next owed. A time in the past was missed."""
    last, now = last_entries(home), datetime.now(UTC)
    return {
        name: next(fire_times(job.cron, schedule.timezone, since))
        for name, job in schedule.jobs.items()
        if (since := datetime.fromisoformat(last[name].started_at) if name in last else now)
    }
