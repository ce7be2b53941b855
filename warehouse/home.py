"""The home folder and the paths inside it."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import Self

HomeLike = str | os.PathLike[str] | None


@dataclass(frozen=True)
class Home:
    root: Path

    @classmethod
    def locate(cls, given: HomeLike = None) -> Self:
        """The given folder, else `$PVCOST_HOME`, else `./pvcost-data`."""
        chosen = given or os.environ.get("PVCOST_HOME") or "pvcost-data"
        return cls(Path(chosen).expanduser().absolute())

    @property
    def settings(self) -> Path:
        return self.root / "pvcost.toml"

    @property
    def warehouse(self) -> Path:
        return self.root / "warehouse.duckdb"

    @property
    def inbox(self) -> Path:
        return self.root / "inbox"

    @property
    def archive(self) -> Path:
        return self.root / "archive"

    @property
    def reports(self) -> Path:
        return self.root / "reports"

    @property
    def latest_report(self) -> Path:
        return self.reports / "latest"

    def report_of_run(self, run_id: int) -> Path:
        return self.reports / "runs" / f"{run_id:06d}"

    @property
    def failure_log(self) -> Path:
        return self.root / "failures.jsonl"

    @property
    def writer_lock(self) -> Path:
        return self.root / ".writer.lock"

    @property
    def scratch(self) -> Path:
        """Work in progress. It is inside the home so that moving it into place is atomic."""
        return self.root / ".scratch"
