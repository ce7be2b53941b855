"""The rows that an analysis hands back, by result table."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from pvcost.models import ExperienceSlope, ModelError


class Tables(dict[str, list[dict[str, Any]]]):
    def __init__(self, analysis: str) -> None:
        super().__init__()
        self.analysis = analysis

    def add(self, table: str, /, **columns: Any) -> None:
        self.setdefault(table, []).append(columns)

    def add_columns(self, table: str, columns: Mapping[str, Any], /, **shared: Any) -> None:
        """A row for each position in `columns`, all with the `shared` values."""
        for values in zip(*columns.values(), strict=True):
            self.add(table, **dict(zip(columns, values, strict=True)), **shared)

    def omit(self, subject: str, reason: str) -> None:
        self.add("omissions", analysis=self.analysis, subject=subject, reason=reason)

    @contextmanager
    def attempt(self, subject: str) -> Iterator[None]:
        """Record why a model could not be fitted, and go on with the run."""
        try:
            yield
        except ModelError as error:
            self.omit(subject, str(error))


def slope_columns(fit: ExperienceSlope) -> dict[str, float]:
    low, high = fit.learning_rate_interval(0.95)
    return {
        "n": fit.n,
        "slope": fit.slope,
        "slope_se": fit.slope_se,
        "progress_ratio": fit.progress_ratio,
        "progress_ratio_se": fit.progress_ratio_se,
        "learning_rate": fit.learning_rate,
        "learning_rate_low_95": low,
        "learning_rate_high_95": high,
    }
