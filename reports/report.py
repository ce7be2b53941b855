"""A finished report: its files and its headline findings."""

import json
import shutil
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Self

from reports.wording import period_name

HTML_NAME, PDF_NAME, SUMMARY_NAME = "report.html", "report.pdf", "summary.json"


@dataclass(frozen=True)
class Finding:
    """One of the answers on the report's first page."""

    question: str
    """The question, as the report puts it."""
    answer: str
    """The answer, or why there is none."""
    details: tuple[str, ...] = ()
    """Further sentences that support or qualify it."""


@dataclass(frozen=True)
class KeyFigure:
    """One of the figures at the top of the report's first page."""

    name: str
    """For programs: `spot_price`, `sustainable_price`, `gap`, `price_in_12_months` or
    `price_in_10_years`.
    """
    label: str
    """What the report calls it."""
    sample: str
    """What it rests on; or why there is none."""
    period: str | None = None
    """The period that it is for, such as `2025` or `2026-08`."""
    value: float | None = None
    """In `unit`, unrounded."""
    shown: str = "–"
    """The value as the report writes it."""
    unit: str = ""
    """Such as `USD/W`, after the base year if it is real; empty for a fraction."""
    low: float | None = None
    """The lower end of its band, if it has one."""
    high: float | None = None
    """The upper end."""
    band: str = ""
    """The band and its level, in words."""
    tests: int | None = None
    """For a forecast: how many hindcasts looked as far ahead. They overlap. None if too few did."""
    tests_held: int | None = None
    """In how many of them the 90% band held."""
    tests_of: str | None = None
    """The region whose price they forecast: another's, if its own has too few."""

    def __str__(self) -> str:
        if self.value is None:
            return f"{self.label}: not known. {self.sample}."
        amount = f"{self.shown} {self.unit_in_words}".strip()
        band = f", {self.band}" if self.band else ""
        return f"{self.label} ({period_name(str(self.period))}): {amount}{band}. {self.sample}."

    @property
    def unit_in_words(self) -> str:
        """Such as `USD/W in 2025 money`."""
        year, _, unit = self.unit.rpartition(" ")
        return f"{unit} in {year} money" if year else unit


@dataclass(frozen=True)
class Report:
    """A finished report: its files and its headline findings."""

    run_id: int
    """The run that it reports on."""
    title: str
    """From the setting `report.title`."""
    date: str
    """The day on which the run started, in UTC, as YYYY-MM-DD."""
    changes: str | None
    """What differs from the run before, if there was one."""
    findings: list[Finding]
    """The answers on its first page."""
    html: Path
    """The HTML file."""
    pdf: Path | None
    """The PDF file; None on a platform with no PDF renderer, or if it failed its check."""
    warnings: list[str] = field(default_factory=list)
    """Why there is no PDF, or what it lacks."""
    key_figures: list[KeyFigure] = field(default_factory=list)
    """The figures at the top of its first page."""
    caution: str = ""
    """What on that page could most mislead."""
    currency: str = "USD"
    """From the setting `report.currency`."""

    @classmethod
    def read(cls, folder: Path) -> Self:
        """Read a report back from its `summary.json`.

        Parameters
        ----------
        folder
            A run's report folder, such as `reports/latest` in the home.

        Returns
        -------
        report
            With its files in that folder.
        """
        summary = json.loads((folder / SUMMARY_NAME).read_text(encoding="utf-8"))
        summary["findings"] = [
            Finding(each["question"], each["answer"], tuple(each["details"]))
            for each in summary["findings"]
        ]
        summary["key_figures"] = [KeyFigure(**each) for each in summary.get("key_figures", [])]
        files = {form: summary[form] and folder / summary[form] for form in ("html", "pdf")}
        return cls(**summary | files)

    def write_summary(self) -> None:
        """Write `summary.json` beside the HTML: page one for programs, and for `Report.read`."""
        text = json.dumps(asdict(self), indent=1, default=lambda path: path.name)
        self.html.with_name(SUMMARY_NAME).write_text(text, encoding="utf-8")

    @property
    def files(self) -> list[Path]:
        """The PDF, if there is one, and the HTML."""
        return [file for file in (self.pdf, self.html) if file]

    def copied_to(self, folder: Path) -> Self:
        """Copy the HTML and the PDF, replacing any of the same names.

        Parameters
        ----------
        folder
            Where to. It is made if it is missing.

        Returns
        -------
        report
            The same report, with its files in that folder.
        """
        folder.mkdir(parents=True, exist_ok=True)
        for file in self.files:
            shutil.copy(file, folder)
        return replace(self, html=folder / HTML_NAME, pdf=self.pdf and folder / PDF_NAME)
