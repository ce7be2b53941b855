"""The log of runs. Failures go to a file, since a failed run may not touch the warehouse."""

import json
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass
from datetime import UTC, datetime

from warehouse.home import Home
from warehouse.queries import Connection, Row, fetch_row, fetch_value
from warehouse.settings import Settings
from warehouse.version import __version__


@dataclass(frozen=True)
class Failure:
    failed_at: str
    command: str
    message: str


def utc_now() -> datetime:
    """The time as the warehouse stores it: UTC, with no zone attached."""
    return datetime.now(UTC).replace(tzinfo=None)


def record_run(connection: Connection, started_at: datetime) -> int:
    """Log a run with the settings and the loads that it rests on, and return its number."""
    return int(
        fetch_value(
            connection,
            """
            insert into meta.runs (run_id, started_at, pvcost_version, last_load_id, settings)
            select
                (select coalesce(max(run_id), 0) + 1 from meta.runs), ?, ?,
                (select max(load_id) from meta.loads), settings
            from meta.settings
            returning run_id
            """,
            started_at,
            __version__,
        )
    )


def finish_run(connection: Connection, run_id: int) -> None:
    connection.execute("update meta.runs set finished_at = ? where run_id = ?", [utc_now(), run_id])


def latest_run(connection: Connection) -> Row | None:
    """The last run, with `is_current` true if no load, setting or release has changed since."""
    return fetch_row(
        connection,
        """
        select
            *,
            last_load_id = (select max(load_id) from meta.loads)
                and not exists (from meta.loads where withdrawn_at > started_at)
                and settings = (select settings from meta.settings)
                and pvcost_version = ? as is_current
        from meta.runs order by run_id desc limit 1
        """,
        __version__,
    )


def run_settings(connection: Connection) -> Settings:
    """The settings of the latest run, whatever `pvcost.toml` says now."""
    query = "select arg_max(settings, run_id) from meta.runs"
    return Settings.model_validate_json(fetch_value(connection, query))


@contextmanager
def failures_logged(home: Home, command: str) -> Iterator[None]:
    try:
        yield
    except Exception as error:
        failure = Failure(utc_now().isoformat(" ", "seconds"), command, str(error))
        # A full disk must not hide the error that it caused.
        with suppress(OSError), home.failure_log.open("a", encoding="utf-8") as log:
            log.write(json.dumps(asdict(failure)) + "\n")
        raise


def read_failures(home: Home) -> list[Failure]:
    if not home.failure_log.exists():
        return []
    failures = []
    for line in home.failure_log.read_text(encoding="utf-8", errors="replace").splitlines():
        with suppress(ValueError, TypeError):  # A line that a crash cut short.
            failures.append(Failure(**json.loads(line)))
    return failures
