"""Logs kept as files, since a failure may leave no way to write to the warehouse."""

import json
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any, TypeVar

T = TypeVar("T")


def append_entry(path: Path, entry: Any) -> None:
    # A full disk must not hide the error that it caused.
    with suppress(OSError), path.open("a+b") as log:
        log.seek(max(0, log.tell() - 1))
        after_a_cut = b"" if log.read(1) in (b"", b"\n") else b"\n"
        log.write(after_a_cut + json.dumps(asdict(entry)).encode() + b"\n")


def read_entries(path: Path, entry_type: Callable[..., T]) -> list[T]:
    entries = []
    for line in path.read_bytes().splitlines() if path.is_file() else []:
        with suppress(ValueError, TypeError):  # A line that a crash cut short.
            entries.append(entry_type(**json.loads(line)))
    return entries
