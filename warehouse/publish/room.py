"""Whether the disk has room for a run."""

import os
import shutil
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from warehouse.home import Home

_MEGABYTE = 1_000_000
# A first run on the bundled figures has nothing earlier to go by. It takes two-thirds of this.
_LEAST_BYTES = 40 * _MEGABYTE
_LEAST_FILES = 1000


def lack_of_room(home: Home, files: Iterable[Path] = ()) -> str | None:
    """Say in a sentence why a run would not fit on the home's disk; or None if it would.

    `files` are to be loaded besides those in the inbox.
    """
    folder = next(path for path in (home.root, *home.root.parents) if path.exists())
    # A command that is at work, or was killed, holds room that the next one gets back.
    free = shutil.disk_usage(folder).free + _size(home.scratch.rglob("*"))
    needed = bytes_needed(home, files)
    if free < needed:
        return (
            f"The disk of {home.root} has {free / _MEGABYTE:,.0f} MB free, and a run needs about "
            f"{needed / _MEGABYTE:,.0f} MB. Free some space, such as by deleting old folders of "
            "reports/runs and as-of."
        )
    if (left := _files_left(folder)) is not None and left < _LEAST_FILES:
        return (
            f"The disk of {home.root} has room for {left} more files (inodes), and a run needs "
            f"up to {_LEAST_FILES}. Delete some files."
        )
    return None


def bytes_needed(home: Home, files: Iterable[Path] = ()) -> int:
    """Estimate the most that a run holds at once, beyond what the home holds now."""
    private_copy = _size([home.warehouse])
    # A drive without links gets the report and the datasets twice.
    outputs = 2 * _size([*home.latest_report.rglob("*"), *home.latest_export.rglob("*")])
    # A file goes into the archive, and its rows into the warehouse.
    incoming = 2 * _size([*home.inbox.glob("*"), *files])
    return _LEAST_BYTES + private_copy + outputs + incoming


def _size(paths: Iterable[Path]) -> int:
    total = 0
    with suppress(FileNotFoundError):  # Another command may clear a folder meanwhile.
        for path in filter(os.path.isfile, paths):
            total += path.stat().st_size
    return total


def _files_left(folder: Path) -> int | None:
    """Count the free inodes; None on Windows, and on drives that set no limit."""
    if not hasattr(os, "statvfs"):
        return None
    drive = os.statvfs(folder)
    return drive.f_favail if drive.f_files else None
