"""What a load or a run hands back to its caller."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Self

from etl.sources.inbox import Refusal, file_away, set_aside, version_of
from pvcost.display import Block, Readable
from reports.report import Report
from warehouse.home import Home

if TYPE_CHECKING:
    from etl.store.loading import LoadResult

_SERIES_SHOWN = 20


@dataclass(repr=False)
class Intake(Readable):
    """What came of taking files in."""

    loads: list["LoadResult"] = field(default_factory=list)
    """One for each file that was read."""
    refusals: list[Refusal] = field(default_factory=list)
    """The inbox files that were set aside. `load` raises an error instead."""
    warnings: list[str] = field(default_factory=list)
    """The checks' new warnings about the data."""
    versions: dict[Path, object] = field(default_factory=dict, repr=False)
    """For `tidy_inbox`: the state of each inbox file before it was read."""
    is_dry_run: bool = False
    """Whether this only says what would be loaded."""

    def tidy_inbox(self) -> None:
        """Move the inbox files to `loaded/` or `refused/`. A run does this, after publishing.

        One that changed since it was read waits for the next run.
        """
        refusals = {refusal.file_name: refusal for refusal in self.refusals}
        for path, version in self.versions.items():
            if not version or version != version_of(path):
                continue
            if path.name in refusals:
                refusals[path.name] = set_aside(path, refusals[path.name])
            else:
                file_away(path)
        self.refusals = list(refusals.values())

    def _blocks(self) -> Iterator[Block]:
        for loaded in self.loads:
            counts = f"{loaded.rows_added:,} new and {loaded.rows_revised:,} revised"
            number = (
                "in a dry run: nothing was saved" if self.is_dry_run else f"load {loaded.load_id}"
            )
            outcome = f"{counts} ({number})" if loaded.load_id else "already loaded"
            yield " ".join([f"{loaded.file_name}: {outcome}.", *loaded.notes])
            yield "As read", [asdict(series) for series in loaded.series[:_SERIES_SHOWN]]
        yield from (f"Refused: {refusal.reason}" for refusal in self.refusals)
        yield from (f"Warning: {warning}" for warning in self.warnings)


@dataclass(frozen=True, repr=False)
class RunOutcome(Readable):
    """A published run, from `run`."""

    run_id: int
    """Its number, as in the `run_id` column of the results."""
    report: Report
    """Its report's files and findings."""
    datasets: Path
    """The folder of the latest data package."""
    home: Path
    """The home that holds the run: for one with `as_of`, a folder of its own."""
    intake: Intake
    """What this call took in from the inbox."""
    is_new: bool
    """False if nothing had changed, so that the run before still stands."""

    @classmethod
    def published_in(
        cls, home: Home, run_id: int, intake: Intake | None = None, *, is_new: bool
    ) -> Self:
        """Describe the run that a home has just published. `run` calls this.

        Parameters
        ----------
        home
            The home that holds the run.
        run_id
            The number of its latest run.
        intake
            What the run took in. By default nothing.
        is_new
            Whether the run was made just now.

        Returns
        -------
        outcome
            With the home's latest report and datasets.
        """
        report = Report.read(home.latest_report)
        return cls(run_id, report, home.latest_export, home.root, intake or Intake(), is_new)

    def _blocks(self) -> Iterator[Block]:
        report = self.report
        yield f"{report.title}: run {self.run_id}, of {report.date}." + " Nothing is new." * (
            not self.is_new
        )
        yield from self.intake._blocks()
        yield (
            "Key figures",
            [
                {
                    "figure": each.label,
                    "for": each.period,
                    "value": f"{each.shown} {each.unit_in_words}",
                    "range": each.band,
                }
                for each in report.key_figures
            ],
        )
        yield from (f"{finding.question} {finding.answer}" for finding in report.findings)
        yield from filter(None, [report.caution, *report.warnings])
        yield f"The report is {report.html}, and the datasets are in {self.datasets}."
