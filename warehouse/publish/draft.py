"""Building on a private copy of the warehouse, and swapping it in.

DuckDB allows one writer or many readers. Writing to a copy means that readers never block a
run, keep their snapshot through it, and never see half of one.
"""

import errno
import logging
import os
import shutil
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

import duckdb
from filelock import FileLock, Timeout

from warehouse.connections import open_snapshot, open_writable
from warehouse.errors import PvcostError, WarehouseBusyError, WarehouseDamagedError
from warehouse.files.cache import Cache
from warehouse.files.integrity import sha256
from warehouse.history.load_record import RecordedLoad, reserve_load_ids
from warehouse.home import Home
from warehouse.publish.recording import begin_record, loads_on_record, stage_record
from warehouse.publish.room import lack_of_room
from warehouse.publish.seal import note_published
from warehouse.publish.switch import finish_switch, switch_together
from warehouse.queries import Connection
from warehouse.retrying import retry
from warehouse.schema.damage import require_sound
from warehouse.schema.migrations import migrate
from warehouse.settings.operations import Publishing

_RETRY_SECONDS = 0.1
_BUILT = "built warehouses"
KEPT = 4
"""How many files the cache knows as built: the home's own, and those of a few scenarios."""
T = TypeVar("T")


@dataclass(frozen=True)
class Draft:
    """A private, migrated copy of the warehouse. It is thrown away unless it is published."""

    connection: Connection
    folder: Path
    _home: Home
    _hold_on_live_file: ExitStack
    _wait_seconds: float
    recorded: list[RecordedLoad]
    """The record of loads that the draft carries on."""
    came_built: bool = False
    """Whether it is a copy, to the byte, of a file that this same code published as built."""

    @property
    def changed_since_build(self) -> frozenset[str] | None:
        """The raw tables with rows that the marts lacked when it was copied; None if unknown."""
        return frozenset() if self.came_built else None

    def publish(
        self,
        along: Mapping[Path, Path] | None = None,
        to: Home | None = None,
        *,
        is_built: bool = False,
    ) -> None:
        """Swap in the warehouse, its record of loads and whatever goes `along`, in one step.

        `is_built` says that its marts are just what a whole build would make of its data.
        """
        to, along = to or self._home, dict(along or {})
        if to == self._home:
            along |= stage_record(self.connection, to, self.recorded)
        self.connection.execute("checkpoint")
        self.connection.close()
        hashed = sha256(self.folder / to.warehouse.name)
        note_published(to, hashed)
        if is_built:
            Cache(self._home.cache).put(_BUILT, hashed, True, KEPT)
        if os.name == "nt":
            self._hold_on_live_file.close()  # Windows cannot replace a file that we hold open.
        retry_while_busy(lambda: self._swap(to, along), self._wait_seconds)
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
def private_copy(home: Home, patience: Publishing, files: Sequence[Path] = ()) -> Iterator[Draft]:
    """The one draft that a home can have at a time, with room for these `files` to be loaded."""
    with _workspace(home, patience, files) as hold:
        copy = home.scratch / home.warehouse.name
        if not home.warehouse.exists():
            finish_switch(home.switch)  # It may hold the warehouse.
        if is_new := not home.warehouse.exists():
            begin_record(home)
        else:
            _copy_and_hold(home.warehouse, copy, hold, patience.wait_seconds)
            finish_switch(home.switch)
        came_built = not is_new and bool(Cache(home.cache).get(_BUILT, sha256(copy)))
        with open_writable(copy) as connection:
            migrate(connection)
            recorded = [] if is_new else loads_on_record(connection, home)
            reserve_load_ids(connection, recorded)
            wait = patience.wait_seconds
            yield Draft(connection, home.scratch, home, hold, wait, recorded, came_built)


@contextmanager
def blank_draft(home: Home, patience: Publishing) -> Iterator[tuple[Draft, ExitStack]]:
    """Open a draft with nothing in it, not even tables, and a stack that is held until the swap."""
    with _workspace(home, patience) as hold:
        finish_switch(home.switch)
        with open_writable(home.scratch / home.warehouse.name) as connection:
            yield Draft(connection, home.scratch, home, hold, patience.wait_seconds, []), hold


@contextmanager
def _workspace(home: Home, patience: Publishing, files: Sequence[Path] = ()) -> Iterator[ExitStack]:
    """Become the only writer, with an empty scratch folder and room to work in it."""
    if lack := lack_of_room(home, files):
        raise PvcostError(f"{lack} Nothing was changed.")
    home.inbox.mkdir(parents=True, exist_ok=True)
    with (
        _only_writer(home, patience.queue_seconds),
        _empty_folder(home.scratch),
        _write_failures_explained(home),
        ExitStack() as hold,
    ):
        yield hold


def _copy_and_hold(live: Path, copy: Path, hold: ExitStack, wait_seconds: float) -> None:
    """Copy the live file, and keep writers out of it: the swap would lose what they wrote."""
    hold.enter_context(retry_while_busy(lambda: _open_settled(live), wait_seconds))
    # POSIX drops the reader's lock when any descriptor of the file closes, so this one stays open.
    source = hold.enter_context(live.open("rb"))
    with copy.open("wb") as target:
        try:
            shutil.copyfileobj(source, target)
        except OSError as error:
            if error.errno != errno.EIO:
                raise
            problem = f"could not be copied ({error.strerror}), so it or its disk is damaged"
            raise WarehouseDamagedError.of(live, problem) from None
    shutil.copymode(live, copy)


def _open_settled(live: Path) -> Connection:
    """A reader of a sound file, after folding in any write-ahead log that a crash left behind."""
    logs = [Path(f"{path}.wal") for path in (live, live.resolve())]
    with ExitStack() as unless_returned:
        reader = unless_returned.enter_context(open_snapshot(live))
        require_sound(reader, live)
        if not any(log.exists() for log in logs):
            unless_returned.pop_all()
            return reader
    with open_writable(live) as writer:
        writer.execute("checkpoint")
    return open_snapshot(live)


def retry_while_busy(attempt: Callable[[], T], wait_seconds: float) -> T:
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
