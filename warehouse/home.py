"""The home folder and the paths inside it."""

import os
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Self

HomeLike = str | os.PathLike[str] | None
DESCRIPTOR_NAME = "datapackage.json"
REASON_ENDING = ".reason.txt"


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

    def refusal_reasons(self) -> list[Path]:
        return sorted((self.inbox / "refused").glob(f"*{REASON_ENDING}"))

    @property
    def archive(self) -> Path:
        return self.root / "archive"

    @property
    def load_record(self) -> Path:
        return self.root / "record" / "loads.jsonl"

    @property
    def kept_rows(self) -> Path:
        return self.root / "record" / "rows"

    @property
    def reports(self) -> Path:
        return self.root / "reports"

    @property
    def latest_report(self) -> Path:
        return self.reports / "latest"

    def report_of_run(self, run_id: int) -> Path:
        return self.reports / "runs" / f"{run_id:06d}"

    @property
    def report_index(self) -> Path:
        return self.reports / "index.html"

    @property
    def latest_export(self) -> Path:
        return self.root / "exports" / "latest"

    @property
    def exports_of_runs(self) -> Path:
        return self.root / "exports" / "runs"

    def export_of_run(self, run_id: int) -> Path:
        return self.exports_of_runs / f"{run_id:06d}"

    @property
    def templates(self) -> Path:
        return self.root / "templates"

    def view_files(self) -> list[Path]:
        return _visible_files(self.root / "views", "*.sql")

    def own_files(self) -> list[Path]:
        """The views and templates that a user has written, which a run rests on as on data."""
        return self.view_files() + _visible_files(self.templates, "**/*")

    def as_of(self, moment: datetime) -> "Home":
        """Where a run on earlier data goes, so that it never displaces the current one."""
        name = moment.strftime("%Y-%m-%dT%H%M%S").removesuffix("T235959")
        return Home(self.root / "as-of" / name)

    def scenario(self, name: str) -> "Home":
        """Give the home of a run with other settings, which never displaces the current one."""
        return Home(self.root / "scenarios" / name)

    @property
    def job_log(self) -> Path:
        return self.root / "jobs.jsonl"

    @property
    def scheduler_lock(self) -> Path:
        return self.root / ".scheduler.lock"

    @property
    def mistake_told(self) -> Path:
        """The mistake in the settings that a scheduler last sent a message about."""
        return self.root / ".mistake-told"

    @property
    def switch(self) -> Path:
        return self.root / ".switch"

    @property
    def failure_log(self) -> Path:
        return self.root / "failures.jsonl"

    @property
    def writer_lock(self) -> Path:
        return self.root / ".writer.lock"

    @property
    def cache(self) -> Path:
        return self.root / ".cache"

    @property
    def published_hash(self) -> Path:
        return self.root / ".published-hash"

    @property
    def scratch(self) -> Path:
        """Work in progress. It is inside the home so that moving it into place is atomic."""
        return self.root / ".scratch"


def _visible_files(folder: Path, pattern: str) -> list[Path]:
    return sorted(path for path in folder.glob(pattern) if path.is_file() and path.name[0] != ".")
