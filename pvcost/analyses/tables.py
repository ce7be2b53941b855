"""The rows that an analysis hands back, by result table."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from pvcost.models import ModelError


class Tables(dict[str, list[dict[str, Any]]]):
    def __init__(self, analysis: str) -> None:
        super().__init__()
        self.analysis = analysis

    def add(self, table: str, /, **columns: Any) -> None:
        self.setdefault(table, []).append(columns)

    def omit(self, subject: str, reason: str) -> None:
        self.add("omissions", analysis=self.analysis, subject=subject, reason=reason)

    @contextmanager
    def attempt(self, subject: str) -> Iterator[None]:
        """Record why a model could not be fitted, and go on with the run."""
        try:
            yield
        except ModelError as error:
            self.omit(subject, str(error))
