"""A finished report: its files and its headline findings."""

import json
import shutil
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Self

HTML_NAME, PDF_NAME, SUMMARY_NAME = "report.html", "report.pdf", "summary.json"


@dataclass(frozen=True)
class Finding:
    question: str
    answer: str
    details: tuple[str, ...] = ()


@dataclass(frozen=True)
class Report:
    run_id: int
    title: str
    date: str
    changes: str | None
    """What differs from the run before, if there was one."""
    findings: list[Finding]
    html: Path
    pdf: Path | None
    """None on a platform with no PDF renderer."""

    @classmethod
    def read(cls, folder: Path) -> Self:
        summary = json.loads((folder / SUMMARY_NAME).read_text(encoding="utf-8"))
        summary["findings"] = [
            Finding(each["question"], each["answer"], tuple(each["details"]))
            for each in summary["findings"]
        ]
        files = {form: summary[form] and folder / summary[form] for form in ("html", "pdf")}
        return cls(**summary | files)

    def write_summary(self) -> None:
        """Page one for programs, and for whatever needs it without rendering again."""
        text = json.dumps(asdict(self), indent=1, default=lambda path: path.name)
        self.html.with_name(SUMMARY_NAME).write_text(text, encoding="utf-8")

    @property
    def files(self) -> list[Path]:
        return [file for file in (self.pdf, self.html) if file]

    def copied_to(self, folder: Path) -> Self:
        folder.mkdir(parents=True, exist_ok=True)
        for file in self.files:
            shutil.copy(file, folder)
        return replace(self, html=folder / HTML_NAME, pdf=self.pdf and folder / PDF_NAME)
