"""The folders that runs leave behind: putting one in place, and clearing out the old."""

import shutil
from pathlib import Path

from warehouse.home import Home


def move_into_place(finished: Path, destination: Path) -> None:
    """Rename `finished` to `destination`, replacing what a killed run may have left there."""
    destination.parent.mkdir(parents=True, exist_ok=True)
    if destination.is_dir():
        destination.rename(finished.with_name(finished.name + ".replaced"))
    finished.rename(destination)


def run_folders(parent: Path) -> dict[int, Path]:
    """By run, the newest first."""
    found = {int(path.name): path for path in parent.glob("[0-9]*") if path.name.isdecimal()}
    return dict(sorted(found.items(), reverse=True))


def remove_runs_before(parent: Path, first_kept: int) -> None:
    for run_id, folder in run_folders(parent).items():
        if run_id < first_kept:
            shutil.rmtree(folder, ignore_errors=True)  # The next run tries again.


def copy_own_files(source: Home, target: Home) -> None:
    """The settings, views and templates, in place of those that `target` has."""
    for path in (target.settings, *target.own_files()):
        path.unlink(missing_ok=True)
    for path in filter(Path.is_file, (source.settings, *source.own_files())):
        copy = target.root / path.relative_to(source.root)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(path, copy)
