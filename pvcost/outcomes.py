"""What a load or a run hands back to its caller."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Self

from etl.sources.inbox import Refusal, file_away, version_of
from reports.report import Report
from warehouse.home import Home

if TYPE_CHECKING:
    from etl.store.loading import LoadResult


@dataclass
class Intake:
    loads: list["LoadResult"] = field(default_factory=list)
    refusals: list[Refusal] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    versions: dict[Path, object] = field(default_factory=dict, repr=False)
    """Of each inbox file, before it was read."""

    def tidy_inbox(self) -> None:
        """Only after publishing. One that changed since it was read waits for the next run."""
        reasons = {refusal.file_name: refusal.reason for refusal in self.refusals}
        for path, version in self.versions.items():
            if version and version == version_of(path):
                file_away(path, reasons.get(path.name))


@dataclass(frozen=True)
class RunOutcome:
    run_id: int
    report: Report
    datasets: Path
    home: Path
    """The home that holds the run: for one with `as_of`, a folder of its own."""
    intake: Intake
    is_new: bool
    """False if nothing had changed, so that the run before still stands."""

    @classmethod
    def published_in(
        cls, home: Home, run_id: int, intake: Intake | None = None, *, is_new: bool
    ) -> Self:
        report = Report.read(home.latest_report)
        return cls(run_id, report, home.latest_export, home.root, intake or Intake(), is_new)
