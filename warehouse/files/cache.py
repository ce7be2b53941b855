"""Results that a later run may use again. Any of them can be deleted at any time."""

import hashlib
import json
import os
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from warehouse.files.integrity import whole_file

_ROOT = Path(__file__).parents[2]
_FOLDERS = ("pvcost", "etl", "reports", "warehouse", "sql")
_LIBRARIES = ("duckdb", "jinja2", "matplotlib", "numpy", "pandas", "scipy", "statsmodels")


def digest(value: object) -> str:
    """Hash a value by its `repr`, which gives every bit of a float."""
    return hashlib.sha256(repr(value).encode()).hexdigest()[:32]


@cache
def _code() -> str:
    """Hash pvcost's source and its libraries' versions, on which every result rests."""
    paths = (path for name in _FOLDERS for path in (_ROOT / name).rglob("*"))
    files = sorted(path for path in paths if path.suffix in (".py", ".sql", ".toml"))
    source = hashlib.sha256(b"".join(path.read_bytes() for path in files)).hexdigest()
    return digest([source, *map(version, _LIBRARIES)])[:12]


@dataclass(frozen=True)
class Cache:
    """A folder of JSON files in groups, each of which keeps its most recently used entries."""

    folder: Path

    def keys(self, group: str) -> Iterator[str]:
        """Yield the keys that this same code has stored, the most recently used first."""
        for path in self._files(group):
            code, _, key = path.stem.partition("-")
            yield from [key] if code == _code() else []

    def get(self, group: str, key: str) -> Any:
        """Give an entry, or None if it is missing or damaged."""
        path = self._path(group, key)
        with suppress(OSError, ValueError):
            check, _, text = path.read_bytes().partition(b"\n")
            if check.decode() == hashlib.sha256(text).hexdigest():
                os.utime(path)
                return json.loads(text)
        return None

    def put(self, group: str, key: str, value: object, keep: int) -> None:
        path, text = self._path(group, key), json.dumps(value, default=_plain).encode()
        with suppress(OSError):  # A run does not need it.
            with whole_file(path) as pending:
                pending.write_bytes(hashlib.sha256(text).hexdigest().encode() + b"\n" + text)
            for old in self._files(group)[keep:]:
                old.unlink()

    def _path(self, group: str, key: str) -> Path:
        return self.folder / group / f"{_code()}-{key}.json"

    def _files(self, group: str) -> list[Path]:
        with suppress(OSError):
            paths = (self.folder / group).glob("[!.]*.json")
            return sorted(paths, key=lambda path: path.stat().st_mtime_ns, reverse=True)
        return []


def _plain(value: Any) -> object:
    """Write NumPy's numbers as Python's, and a date as the text that DuckDB reads it from."""
    if hasattr(value, "isoformat"):
        return None if str(value) == "NaT" else value.isoformat()
    if hasattr(value, "tolist"):
        return value.tolist()
    if str(value) == "<NA>":
        return None
    raise TypeError(f"A {type(value).__name__} cannot be kept.")
