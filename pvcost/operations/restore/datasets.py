"""The datasets that earlier runs left in `exports/runs`, each vouched for by its descriptor."""

import json
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any, Self

from warehouse.files.integrity import sha256
from warehouse.home import DESCRIPTOR_NAME, Home
from warehouse.publish.folders import run_folders
from warehouse.queries import quote_path


@dataclass(frozen=True)
class KeptRun:
    """One run's data package."""

    folder: Path
    row: dict[str, Any]
    """What it tells of the run's row of `meta.runs`."""
    inputs: list[tuple[str, str]]
    """The name and the hash of each file that the run rested on."""
    files: dict[str, tuple[str, str]]
    """The path and the hash of each table's Parquet file, by the table's name."""

    @classmethod
    def read(cls, folder: Path) -> Self:
        descriptor = json.loads((folder / DESCRIPTOR_NAME).read_bytes())
        run = descriptor["run"]
        row = {
            "run_id": run["run_id"],
            "started_at": _moment(descriptor["created"]),
            "as_of": run["as_of"] and _moment(run["as_of"]),
            "pvcost_version": run["pvcost_version"],
            "seed": run["seed"],
            "settings": json.dumps(run["settings"]),
        }
        files = {
            each["title"]: (each["path"], each["hash"].removeprefix("sha256:"))
            for each in descriptor["resources"]
            if each["format"] == "parquet"
        }
        inputs = [(each["file_name"], each["sha256"]) for each in run["inputs"]]
        return cls(folder, row, inputs, files)

    def rows_of(self, table: str) -> str | None:
        """Give the SQL that reads a table's file; None if that is missing or has changed."""
        with suppress(KeyError, OSError):
            path, digest = self.files[table]
            if sha256(self.folder / path) == digest:
                return f"read_parquet({quote_path(self.folder / path)}, hive_partitioning = false)"
        return None


def kept_runs(home: Home, last_published: int) -> dict[int, KeptRun]:
    """Read the packages that can be read, the oldest first.

    A killed run may have left one that was never published. With a `last_published` of 0 that
    cannot be told, and all count.
    """
    runs = {}
    for run_id, folder in reversed(run_folders(home.exports_of_runs).items()):
        if run_id <= (last_published or run_id):
            with suppress(OSError, ValueError, KeyError, TypeError):  # It is named as a lost run.
                runs[run_id] = KeptRun.read(folder)
    return runs


def last_revisions(runs: dict[int, KeptRun]) -> str | None:
    """Give the SQL that reads the newest sound copy of `mart.revisions`, which names the loads."""
    return next(
        filter(None, (run.rows_of("mart.revisions") for run in reversed(runs.values()))), None
    )


def _moment(text: str) -> datetime:
    return datetime.fromisoformat(text.removesuffix("Z"))
