"""Building on a private copy of the warehouse, and swapping it in.

DuckDB allows one writer or many readers. Writing to a copy means that readers never block a
run, keep their snapshot through it, and never see half of one.
"""

import logging
import os
import shutil
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

import duckdb
from filelock import FileLock, Timeout

from warehouse.connections import open_snapshot, open_writable
from warehouse.errors import PvcostError, WarehouseBusyError
from warehouse.home import Home
from warehouse.publish.switch import finish_switch, switch_together
from warehouse.queries import Connection
from warehouse.retrying import retry
from warehouse.schema.migrations import format_version, migrate
from warehouse.settings.operations import Publishing

_RETRY_SECONDS = 0.1
T = TypeVar("T")


@dataclass(frozen=True)
class Draft:
    """A private, migrated copy of the warehouse. It is thrown away unless it is published."""

    connection: Connection
    folder: Path
    _home: Home
    _hold_on_live_file: ExitStack
    _wait_seconds: float

    def publish(self, along: Mapping[Path, Path] | None = None, to: Home | None = None) -> None:
        """Swap the warehouse in, and in the same step whatever goes `along` with it."""
        self.connection.execute("checkpoint")
        self.connection.close()
        if os.name == "nt":
            self._hold_on_live_file.close()  # Windows cannot replace a file that we hold open.
        _retry_while_busy(lambda: self._swap(to or self._home, along or {}), self._wait_seconds)
        self._hold_on_live_file.close()

    def _swap(self, home: Home, along: Mapping[Path, Path]) -> None:
        live = home.warehouse
        try:
            if along:
                finish_switch(home.switch)
                switch_together({live: self.folder / live.name, **along}, home.switch)
            else:
                (self.folder / live.name).replace(live)
        except PermissionError as error:
            if os.name != "nt" or not (self.folder / live.name).exists():
                raise
            raise WarehouseBusyError(
                f"Windows cannot replace {live} while a program has it open. "
                "Close that program and try again."
            ) from error


@contextmanager
def private_copy(home: Home, patience: Publishing) -> Iterator[Draft]:
    """The one draft that a home can have at a time."""
    home.inbox.mkdir(parents=True, exist_ok=True)
    with (
        _only_writer(home, patience.queue_seconds),
        _empty_folder(home.scratch),
        _write_failures_explained(home),
        ExitStack() as hold,
    ):
        copy = home.scratch / home.warehouse.name
        if home.warehouse.exists():
            _copy_and_hold(home.warehouse, copy, hold, patience.wait_seconds)
        finish_switch(home.switch)
        with open_writable(copy) as connection:
            migrate(connection)
            yield Draft(connection, home.scratch, home, hold, patience.wait_seconds)


def _copy_and_hold(live: Path, copy: Path, hold: ExitStack, wait_seconds: float) -> None:
    """Copy the live file, and keep writers out of it: the swap would lose what they wrote."""
    reader = hold.enter_context(_retry_while_busy(lambda: _open_settled(live), wait_seconds))
    format_version(reader)
    # POSIX drops the reader's lock when any descriptor of the file closes, so this one stays open.
    source = hold.enter_context(live.open("rb"))
    with copy.open("wb") as target:
        shutil.copyfileobj(source, target)
    shutil.copymode(live, copy)


def _open_settled(live: Path) -> Connection:
    """A reader, after folding in any write-ahead log that a crashed session left behind."""
    logs = [Path(f"{path}.wal") for path in (live, live.resolve())]
    reader = open_snapshot(live)
    if not any(log.exists() for log in logs):
        return reader
    reader.close()
    with open_writable(live) as writer:
        writer.execute("checkpoint")
    return open_snapshot(live)


def _retry_while_busy(attempt: Callable[[], T], wait_seconds: float) -> T:
    deadline = time.monotonic() + wait_seconds
    return retry(
        attempt,
        WarehouseBusyError,
        lambda *_: _RETRY_SECONDS if time.monotonic() < deadline else None,
    )


@contextmanager
def _only_writer(home: Home, wait_seconds: float) -> Iterator[None]:
    lock = FileLock(home.writer_lock)
    try:
        with suppress(Timeout):
            lock.acquire(timeout=0)
        if not lock.is_locked:
            logging.getLogger("pvcost").info("Waiting for another pvcost command to finish")
            lock.acquire(timeout=wait_seconds)
    except Timeout:
        raise WarehouseBusyError(
            f"Another pvcost command is still writing to {home.root} after {wait_seconds:g} s. "
            "Try again when it has finished, or raise publishing.queue_seconds."
        ) from None
    try:
        yield
    finally:
        lock.release()


@contextmanager
def _empty_folder(folder: Path) -> Iterator[None]:
    shutil.rmtree(folder, ignore_errors=True)  # A killed run may have left its work here.
    folder.mkdir()
    try:
        yield
    finally:
        shutil.rmtree(folder, ignore_errors=True)


@contextmanager
def _write_failures_explained(home: Home) -> Iterator[None]:
    try:
        yield
    except (duckdb.IOException, duckdb.TransactionException, duckdb.FatalException) as error:
        raise PvcostError(
            f"Writing to {home.root} failed, so nothing was changed. Is the disk full?\n"
            f"DuckDB says: {error}"
        ) from None
