"""Files that can be trusted: written whole or not at all, and known by their hash."""

import hashlib
import os
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain, count
from pathlib import Path

from warehouse.clock import utc_now


@contextmanager
def whole_file(path: Path) -> Iterator[Path]:
    """Gives the path to write to instead."""
    path.parent.mkdir(parents=True, exist_ok=True)
    pending = path.with_name(f".{path.name}.pending")
    try:
        yield pending
        pending.replace(path)
    finally:
        pending.unlink(missing_ok=True)


def sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def flush_to_disk(path: Path) -> None:
    """Make a file outlast a power cut, which could otherwise leave it renamed but empty."""
    with path.open("r+b") as file:
        os.fsync(file.fileno())


def dated_name(path: Path, why: str) -> Path:
    """Find a free name to keep a file under, such as `loads.replaced-20261224T101500.jsonl`."""
    stem = f"{path.stem}.{why}-{utc_now():%Y%m%dT%H%M%S}"
    stems = chain([stem], (f"{stem}-{copy}" for copy in count(2)))
    return next(free for each in stems if not (free := path.with_stem(each)).exists())
