"""Putting a finished folder in place, and pointing `latest` at it."""

import os
import shutil
from pathlib import Path


def move_into_place(finished: Path, destination: Path) -> None:
    """Rename `finished` to `destination`, replacing what a killed run may have left there."""
    destination.parent.mkdir(parents=True, exist_ok=True)
    if destination.is_dir():
        destination.rename(finished.with_name(finished.name + ".replaced"))
    finished.rename(destination)


def point_to(link: Path, target: Path, scratch: Path) -> None:
    """Make `link` show `target`: in one atomic step where there are symbolic links."""
    pending = scratch / f"{link.name}.pending"
    try:
        pending.symlink_to(os.path.relpath(target, link.parent), target_is_directory=True)
    except OSError:  # Windows gives links only to privileged users, and some drives have none.
        shutil.copytree(target, pending)
    if link.is_dir() and not (link.is_symlink() and pending.is_symlink()):
        link.rename(scratch / f"{link.name}.previous")
    pending.replace(link)
