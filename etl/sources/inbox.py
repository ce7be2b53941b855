"""The inbox folder: files dropped there are loaded by the next run, then filed away."""

from dataclasses import dataclass
from itertools import count
from pathlib import Path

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


def file_away(path: Path, reason: str | None = None) -> None:
    """Move a file to `loaded/`, or with a reason to `refused/`. Nothing is overwritten."""
    folder = path.parent / ("refused" if reason else "loaded")
    folder.mkdir(exist_ok=True)
    names = (path.name if copy == 1 else f"{path.stem} ({copy}){path.suffix}" for copy in count(1))
    destination = next(
        folder / name
        for name in names
        if not any((folder / (name + ending)).exists() for ending in ("", REASON_ENDING))
    )
    if reason:
        advice = f'Mend it and drop it in again, or give options: pvcost load "{destination}" ...'
        destination.with_name(f"{destination.name}{REASON_ENDING}").write_text(
            f"{reason}\n{advice}\n", "utf-8"
        )
    if (metadata := path.with_name(f"{path.stem}.metadata.json")).is_file():
        metadata.replace(destination.with_name(f"{destination.stem}.metadata.json"))
    path.rename(destination)
