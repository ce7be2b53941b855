"""Run the jobs in pvcost.toml on their schedules, until stopped."""

import argparse
import hashlib
import io
import logging
import signal
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from itertools import islice
from threading import Event
from zoneinfo import ZoneInfo

from apscheduler.executors.pool import ThreadPoolExecutor
from apscheduler.schedulers.background import BackgroundScheduler
from apscheduler.triggers.base import BaseTrigger
from filelock import FileLock, Timeout

from warehouse.clock import utc_today
from warehouse.errors import PvcostError, SettingsError
from warehouse.home import Home
from warehouse.scheduling.job_log import JobEntry, due_times, last_entries, log_job
from warehouse.scheduling.jobs import JobRunner, log
from warehouse.scheduling.notifying import Message, send
from warehouse.settings import read_settings
from warehouse.settings.cron import fire_times
from warehouse.settings.remembering import last_working_notify

_TIME = "%a %Y-%m-%d %H:%M %Z"
_TIMES_LISTED = 3
_WAKE_SECONDS = 30


class StandardCron(BaseTrigger):
    def __init__(self, cron: str, timezone: str) -> None:
        self.cron, self.timezone = cron, timezone

    def get_next_fire_time(self, previous_fire_time: datetime | None, now: datetime) -> datetime:
        return next(fire_times(self.cron, self.timezone, previous_fire_time or now))


def serve(home: Home) -> None:
    """Jobs run one at a time. One that was missed during downtime runs once, at the start."""
    try:
        settings = read_settings(home.settings)
    except SettingsError as mistake:
        _tell_once_a_day(home, "the scheduler", mistake)
        raise
    schedule = settings.schedule
    if not schedule.jobs:
        raise PvcostError("There is nothing to run: schedule.jobs is empty.")
    with _only_scheduler(home), _logging_with_times(), _stopped_by_signals() as stopping:
        runner, now = JobRunner(home, settings, stopping), datetime.now(UTC)
        for name in schedule.jobs.keys() - last_entries(home).keys():
            log_job(home, JobEntry(name, "scheduled", now.isoformat()))
        scheduler = BackgroundScheduler(
            timezone=UTC,
            executors={"default": ThreadPoolExecutor(1)},
            # However late a job is, it runs, and only once.
            job_defaults={"coalesce": True, "max_instances": 1, "misfire_grace_time": None},
        )
        for position, (name, due) in enumerate(due_times(home, schedule).items()):
            log.info("%s %s", name, "was missed" if due <= now else f"is due on {due:{_TIME}}")
            scheduler.add_job(
                runner.run,
                StandardCron(schedule.jobs[name].cron, schedule.timezone),
                [name],
                id=f"{position:04d}",  # Jobs that are due together go in the order written.
                name=name,
                next_run_time=max(due, now),
            )
        scheduler.start()
        while not stopping.wait(_WAKE_SECONDS):
            scheduler.wakeup()  # Its own timer stands still while the machine sleeps.
        scheduler.shutdown()
        log.info("Stopped")


def run_once(home: Home, name: str) -> JobEntry:
    """For plain cron: one job now, with its timeout, retries and messages."""
    try:
        settings = read_settings(home.settings)
    except SettingsError as mistake:
        _tell(home, f"the job {name!r}", mistake)
        raise
    if name not in settings.schedule.jobs:
        known = ", ".join(settings.schedule.jobs)
        raise PvcostError(f"There is no job {name!r}. There are: {known}.")
    home.root.mkdir(parents=True, exist_ok=True)
    with _logging_with_times(), _stopped_by_signals() as stopping:
        return JobRunner(home, settings, stopping).run(name)


def upcoming(home: Home) -> Iterator[str]:
    schedule, now = read_settings(home.settings).schedule, datetime.now(UTC)
    zone, due = ZoneInfo(schedule.timezone), due_times(home, schedule)
    for name, job in schedule.jobs.items():
        yield f"{name}: pvcost {job.command} ({job.cron}, {schedule.timezone})"
        if due[name] <= now:
            yield f"  at the start, since {due[name].astimezone(zone):{_TIME}} was missed"
        for moment in islice(fire_times(job.cron, schedule.timezone, now), _TIMES_LISTED):
            yield f"  {moment.astimezone(zone):{_TIME}}"


def _tell(home: Home, what: str, mistake: SettingsError) -> bool:
    """Report a mistake in the settings by those that last worked, and say whether that went out."""
    message = Message("failure", f"pvcost: {what} could not start", str(mistake))
    if problem := send(message, last_working_notify(home.settings)):
        log.error(problem)
    return not problem


def _tell_once_a_day(home: Home, what: str, mistake: SettingsError) -> None:
    """A service manager starts a failed scheduler again every minute or so."""
    mark = hashlib.sha256(f"{utc_today()} {mistake}".encode()).digest()
    with suppress(OSError):
        if home.mistake_told.read_bytes() == mark:
            return
    if _tell(home, what, mistake):
        with suppress(OSError):
            home.mistake_told.write_bytes(mark)


@contextmanager
def _stopped_by_signals() -> Iterator[Event]:
    stopping = Event()
    signals = (signal.SIGTERM, signal.SIGINT)
    earlier = [signal.signal(each, lambda *_: stopping.set()) for each in signals]
    try:
        yield stopping
    finally:
        for each, handler in zip(signals, earlier, strict=True):
            signal.signal(each, handler)


@contextmanager
def _only_scheduler(home: Home) -> Iterator[None]:
    home.root.mkdir(parents=True, exist_ok=True)
    try:
        lock = FileLock(home.scheduler_lock).acquire(timeout=0)
    except Timeout:
        raise PvcostError(f"Another scheduler is already running on {home.root}.") from None
    with lock:
        yield


@contextmanager
def _logging_with_times() -> Iterator[None]:
    formatter = logging.Formatter("%(asctime)s %(message)s", "%Y-%m-%dT%H:%M:%SZ")
    formatter.converter = time.gmtime
    handler = logging.StreamHandler()
    handler.setFormatter(formatter)
    log.setLevel(logging.INFO)
    log.propagate = False
    log.addHandler(handler)
    try:
        yield
    finally:
        log.removeHandler(handler)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--home", help="default: $PVCOST_HOME, else ./pvcost-data")
    parser.add_argument("--list", action="store_true", help="show the next times, and run nothing")
    arguments = parser.parse_args()
    home = Home.locate(arguments.home)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # A job may name a file in any script.
    try:
        if arguments.list:
            print(*upcoming(home), sep="\n")
        else:
            serve(home)
    except (PvcostError, OSError) as error:
        sys.exit(f"Error: {error}")


if __name__ == "__main__":
    main()
