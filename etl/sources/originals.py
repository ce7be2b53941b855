"""The archive of loaded files, each kept under its hash."""

import shutil
from contextlib import suppress
from pathlib import Path

from etl.readers.recognising import metadata_beside
from warehouse.files.integrity import flush_to_disk, sha256


def archive_original(path: Path, digest: str, archive: Path) -> None:
    """Keep the file as `HASH/NAME`, with any description of its columns, so that it loads again.

    A copy that has gone or is damaged is made anew. A description that differs from the first one
    goes into a folder under its own hash.
    """
    folder, metadata = archive / digest, metadata_beside(path)
    is_first = not folder.exists()
    if not find_by_hash(folder, digest) and not _keep(path, digest, folder, archive):
        return
    if metadata.is_file() and not find_by_hash(folder, described := sha256(metadata)):
        _keep(metadata, described, folder if is_first else folder / described, archive)


def find_by_hash(folder: Path, digest: str) -> Path | None:
    """Find the file that has this hash, at any depth of the folder."""
    files = [path for path in folder.rglob("*") if path.is_file()]
    for path in sorted(files, key=lambda path: path.stat().st_size):
        with suppress(OSError):  # A bad sector makes it one more damaged file.
            if sha256(path) == digest:
                return path
    return None


def _keep(path: Path, digest: str, folder: Path, archive: Path) -> bool:
    """Copy a file into the folder, unless it has changed or gone since it was read."""
    pending = archive / ".pending"
    shutil.rmtree(pending, ignore_errors=True)
    pending.mkdir(parents=True)
    try:
        copy = shutil.copyfile(path, pending / path.name)
        if sha256(copy) != digest:
            return False
        flush_to_disk(copy)
        folder.mkdir(exist_ok=True)
        copy.replace(folder / path.name)
    except FileNotFoundError:
        return False
    finally:
        shutil.rmtree(pending, ignore_errors=True)
    return True
