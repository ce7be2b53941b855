"""A finished report: its files and its headline findings."""

import shutil
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

HTML_NAME, PDF_NAME = "report.html", "report.pdf"


@dataclass(frozen=True)
class Finding:
    question: str
    answer: str
    details: tuple[str, ...] = ()


@dataclass(frozen=True)
class Report:
    findings: list[Finding]
    html: Path
    pdf: Path | None
    """None on a platform with no PDF renderer."""

    def seen_from(self, folder: Path) -> Self:
        """The same report after its files have moved to `folder`."""
        return replace(self, html=folder / HTML_NAME, pdf=folder / PDF_NAME if self.pdf else None)

    def copied_to(self, folder: Path) -> Self:
        folder.mkdir(parents=True, exist_ok=True)
        for file in filter(None, (self.html, self.pdf)):
            shutil.copy(file, folder)
        return self.seen_from(folder)
