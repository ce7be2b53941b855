"""The page that lists every report that is kept."""

from contextlib import suppress
from pathlib import Path

from reports.report import Report
from reports.templating import fill


def write_index(run_folders: list[Path], title: str, folder: Path) -> Path:
    reports = []
    for run_folder in run_folders:
        with suppress(OSError, ValueError):  # One that was deleted in part must not stop a run.
            reports.append(Report.read(run_folder))
    index = folder / "index.html"
    index.write_text(fill("index.html", reports=reports, title=title), encoding="utf-8")
    return index
