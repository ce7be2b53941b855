"""The inbox folder: files dropped there are loaded by the next run, then filed away."""

from dataclasses import dataclass
from itertools import count
from pathlib import Path

from warehouse.files.integrity import whole_file
from warehouse.home import REASON_ENDING, Home

# Hidden files, Office lock files, and downloads that have not finished.
_IGNORED_STARTS = (".", "~$")
_IGNORED_ENDS = (".part", ".crdownload", ".tmp", "Thumbs.db", "desktop.ini")


@dataclass(frozen=True)
class Refusal:
    """A file that was not loaded."""

    file_name: str
    """The file's name, without its folder."""
    reason: str
    """What is wrong with it."""


def waiting_files(inbox: Path) -> list[Path]:
    """Oldest first, so that the newest file wins where two give the same figure."""
    files = [
        path
        for path in inbox.glob("*")
        if path.is_file()
        and not path.name.startswith(_IGNORED_STARTS)
        and not path.name.endswith(_IGNORED_ENDS)
    ]
    return sorted(files, key=lambda path: (path.stat().st_mtime_ns, path.name))


def version_of(path: Path) -> tuple[int, ...] | None:
    """Differs once the file has been replaced, rewritten or removed."""
    try:
        status = path.stat()
    except FileNotFoundError:
        return None
    return status.st_ino, status.st_size, status.st_mtime_ns


def refused_files(home: Home) -> list[str]:
    files = (Path(str(reason).removesuffix(REASON_ENDING)) for reason in home.refusal_reasons())
    return [file.name for file in files if file.exists()]


def file_away(path: Path) -> None:
    """Move a file that was loaded to `loaded/`."""
    _move(path, _free_name(path, "loaded"))


def set_aside(path: Path, refusal: Refusal) -> Refusal:
    """Move a file to `refused/`, beside its reason, and give the refusal that names it there."""
    from etl.readers.asking import load_command, with_file_moved  # Most runs need no reader.

    destination, home = _free_name(path, "refused"), path.parent.parent
    reason = with_file_moved(refusal.reason, path, destination, home)
    advice = f"Mend it and drop it in again, or give options: {load_command(destination, home)} ..."
    with whole_file(destination.with_name(f"{destination.name}{REASON_ENDING}")) as pending:
        pending.write_text(f"{reason}\n{advice}\n", "utf-8")
    _move(path, destination)
    return Refusal(refusal.file_name, reason)


def _free_name(path: Path, subfolder: str) -> Path:
    """Find a place for the file where nothing is overwritten."""
    folder = path.parent / subfolder
    folder.mkdir(exist_ok=True)
    names = (path.name if copy == 1 else f"{path.stem} ({copy}){path.suffix}" for copy in count(1))
    return next(
        folder / name
        for name in names
        if not any((folder / (name + ending)).exists() for ending in ("", REASON_ENDING))
    )


def _move(path: Path, destination: Path) -> None:
    if (metadata := path.with_name(f"{path.stem}.metadata.json")).is_file():
        metadata.replace(destination.with_name(f"{destination.stem}.metadata.json"))
    path.rename(destination)
