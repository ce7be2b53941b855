"""Building on a private copy of the warehouse, and swapping it in.

DuckDB allows one writer or many readers. Writing to a copy means that readers never block a
run, keep their snapshot through it, and never see half of one.
"""

import os
import shutil
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from filelock import FileLock, Timeout

from warehouse.connections import open_snapshot, open_writable
from warehouse.errors import WarehouseBusyError
from warehouse.home import Home
from warehouse.migrations import format_version, migrate
from warehouse.queries import Connection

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

    def publish(self) -> None:
        self.connection.execute("checkpoint")
        self.connection.close()
        if os.name == "nt":
            self._hold_on_live_file.close()  # Windows cannot replace a file that we hold open.
        _retry_while_busy(self._replace_live_file, self._wait_seconds)
        self._hold_on_live_file.close()

    def _replace_live_file(self) -> None:
        live = self._home.warehouse
        try:
            (self.folder / live.name).replace(live)
        except PermissionError as error:
            if os.name != "nt":
                raise
            raise WarehouseBusyError(
                f"Windows cannot replace {live} while a program has it open. "
                "Close that program and try again."
            ) from error


@contextmanager
def private_copy(home: Home, wait_seconds: float) -> Iterator[Draft]:
    """The one draft that a home can have at a time."""
    home.inbox.mkdir(parents=True, exist_ok=True)
    with _only_writer(home, wait_seconds), _empty_folder(home.scratch), ExitStack() as hold:
        copy = home.scratch / home.warehouse.name
        if home.warehouse.exists():
            _copy_and_hold(home.warehouse, copy, hold, wait_seconds)
        with open_writable(copy) as connection:
            migrate(connection)
            yield Draft(connection, home.scratch, home, hold, wait_seconds)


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
    log = live.with_name(live.name + ".wal")
    reader = open_snapshot(live)
    if not log.exists():
        return reader
    reader.close()
    with open_writable(live) as writer:
        writer.execute("checkpoint")
    return open_snapshot(live)


def _retry_while_busy(attempt: Callable[[], T], wait_seconds: float) -> T:
    deadline = time.monotonic() + wait_seconds
    while True:
        try:
            return attempt()
        except WarehouseBusyError:
            if time.monotonic() >= deadline:
                raise
            time.sleep(_RETRY_SECONDS)


@contextmanager
def _only_writer(home: Home, wait_seconds: float) -> Iterator[None]:
    lock = FileLock(home.writer_lock)
    try:
        lock.acquire(timeout=wait_seconds)
    except Timeout:
        raise WarehouseBusyError(
            f"Another pvcost command is still writing to {home.root} after {wait_seconds:g} s. "
            "Try again when it has finished, or raise publishing.wait_seconds."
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
