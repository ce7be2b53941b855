"""The log of failed runs and refreshes."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from warehouse.clock import utc_now
from warehouse.files.json_lines import append_entry, read_entries
from warehouse.home import Home


@dataclass(frozen=True)
class Failure:
    failed_at: str
    command: str
    message: str | None
    """None marks the success that ended the failures before it."""


@contextmanager
def failures_logged(home: Home, command: str) -> Iterator[None]:
    def log(message: str | None) -> None:
        append_entry(
            home.failure_log, Failure(utc_now().isoformat(" ", "seconds"), command, message)
        )

    try:
        yield
    except Exception as error:
        log(str(error) or repr(error))
        raise
    if any(failure.command == command for failure in standing_failures(home)):
        log(None)


def standing_failures(home: Home) -> list[Failure]:
    """Each command's failures since it last succeeded."""
    failures: list[Failure] = []
    for entry in read_entries(home.failure_log, Failure):
        if entry.message is None:
            failures = [failure for failure in failures if failure.command != entry.command]
        else:
            failures.append(entry)
    return failures
