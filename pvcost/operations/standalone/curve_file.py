"""One table of prices and volumes, as the models take it."""

from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING, Self

import numpy as np

from etl.context import ReadContext
from etl.errors import InputError
from etl.options import LoadOptions
from etl.readers.asking import read_or_ask
from etl.readers.curves import CurveColumns, CurvePoint, CurveTable, read_curve
from etl.readers.recognising import read_sheets, require_answers_used

if TYPE_CHECKING:
    from pvcost.models import Series

MOST_ROWS = 700
"""The adaptive band's memory grows with the square of this."""


_FILE_OPTIONS = ("decimal", "date_order", "encoding", "sheets", "where")


def _read(path: Path, columns: CurveColumns, context: ReadContext) -> CurveTable:
    table = read_curve(read_sheets(path, context), columns, context)
    require_answers_used(path, context)
    return table


@dataclass(frozen=True)
class CurveFile:
    path: Path
    table: CurveTable
    notes: list[str]
    drivers: tuple[str, ...]
    """As the user named them."""

    @classmethod
    def read(cls, path: Path, columns: CurveColumns, options: LoadOptions) -> Self:
        context = ReadContext(options)
        read = partial(_read, path, columns)
        table = read_or_ask(path, context, read, "the same command with", _FILE_OPTIONS)
        used = f"Price is {table.price_heading!r}; experience is {table.experience_heading!r}."
        return cls(path, table, [used, *context.notes], columns.drivers)

    def refusal(self, problem: str, line: int | None = None) -> InputError:
        return InputError(self.path.name, line, problem)

    def series(self) -> "Series":
        from pvcost.models import Series

        points = self.table.points
        return Series.of(
            [point.experience for point in points],
            [point.price for point in points],
            time=[point.year or number for number, point in enumerate(points, start=1)],
            drivers={
                name: np.array([point.drivers[name] for point in points], float)
                for name in (points[0].drivers if points else ())
            },
        )

    def require_history(self) -> None:
        """One price a period, and experience that never falls."""
        if len(self.table.points) > MOST_ROWS:
            problem = f"It is over the limit of {MOST_ROWS} prices for a forecast or a hindcast."
            raise self.refusal(f"{problem} Keep the latest, or give yearly means.")
        if repeat := self.first_repeat():
            problem = f"{repeat.year} has a second price. Forecasts need one row for each year."
            raise self.refusal(problem, repeat.line)
        self.mind_falls(refuse=True)

    def first_repeat(self) -> CurvePoint | None:
        pairs = pairwise(self.table.points)
        return next(
            (later for first, later in pairs if later.year and later.year == first.year), None
        )

    def mind_falls(self, *, refuse: bool) -> None:
        for earlier, later in pairwise(self.table.points):
            if later.experience < earlier.experience:
                problem = (
                    f"Experience falls from {earlier.experience:g} to {later.experience:g}, so it "
                    "is not cumulative. If these are yearly volumes, pass --accumulate."
                )
                error = self.refusal(problem, later.line)
                if refuse or "cumul" not in self.table.experience_heading.lower():
                    raise error
                self.notes.append(str(error))
                return
