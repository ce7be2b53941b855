"""Replacing several paths in one atomic step, so that no crash leaves parts of two runs.

A rename replaces one path. So each path first becomes a link through `current`, which leads to
what the path showed before. One rename turns `current` to the new things. Each path is then made
direct again, which changes nothing that a reader sees, and which any later writer can finish.
"""

import json
import os
import shutil
from collections.abc import Mapping
from pathlib import Path


def switch_together(replacements: Mapping[Path, Path], folder: Path) -> None:
    """Move each new file to its path; make the path of each new folder a link to it."""
    folder = folder.resolve()  # Relative links must follow the real folders.
    replacements = {
        path.parent.resolve() / path.name: new.resolve() for path, new in replacements.items()
    }
    for side in ("old", "new"):
        (folder / side).mkdir(parents=True)
    if not _prepare(replacements, folder):
        _replace_in_turn(replacements, folder)
        return
    for number, path in enumerate(replacements):
        if path.is_dir() and not path.is_symlink():  # A home that was copied without its links.
            path.rename(folder / "old" / str(number))
        _link(path, folder / "current" / str(number), folder)
    _link(folder / "current", folder / "new", folder)
    finish_switch(folder)


def finish_switch(folder: Path) -> None:
    """Make each path direct, whichever side of the switch a killed writer left it on."""
    folder = folder.resolve()
    listing = folder / "paths.json"
    for number, name in enumerate(json.loads(listing.read_text()) if listing.exists() else []):
        path, entry = Path(os.path.normpath(folder / name)), folder / "current" / str(number)
        if path.is_symlink() and path.readlink() != _relative(entry, path):
            continue
        if entry.is_dir() and entry.is_symlink():
            _link(path, Path(os.path.normpath(entry.parent / entry.readlink())), folder)
        elif path.is_symlink() or not path.exists():
            if entry.is_dir() or not entry.exists():
                path.unlink(missing_ok=True)
            if entry.exists():
                entry.replace(path)
    shutil.rmtree(folder, ignore_errors=True)


def _prepare(replacements: Mapping[Path, Path], folder: Path) -> bool:
    """Lay out both sides. False on Windows, and on drives that have no links."""
    if os.name == "nt":
        return False
    try:
        _link(folder / "current", folder / "old", folder)
        for number, (path, new) in enumerate(replacements.items()):
            for side, thing in {"old": path, "new": new}.items():
                entry = folder / side / str(number)
                if thing.is_file():
                    entry.hardlink_to(thing.resolve())
                elif thing is new:
                    _link(entry, new, folder)
                elif thing.is_symlink():
                    _link(entry, thing.parent / thing.readlink(), folder)
    except OSError:
        return False
    names = [os.path.relpath(path, folder) for path in replacements]
    (folder / "paths.pending").write_text(json.dumps(names))
    (folder / "paths.pending").replace(folder / "paths.json")
    return True


def _replace_in_turn(replacements: Mapping[Path, Path], folder: Path) -> None:
    try:
        for number, (path, new) in enumerate(replacements.items()):
            if new.is_dir():
                new = shutil.copytree(new, folder / f"copy{number}")
                if path.exists() or path.is_symlink():
                    path.rename(folder / f"replaced{number}")
            new.replace(path)
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def _link(link: Path, target: Path, folder: Path) -> None:
    pending = folder / "link.pending"
    pending.unlink(missing_ok=True)
    pending.symlink_to(_relative(target, link))
    pending.replace(link)


def _relative(target: Path, link: Path) -> Path:
    """So that a home can be moved."""
    return Path(os.path.relpath(target, link.parent))
