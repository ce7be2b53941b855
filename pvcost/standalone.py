"""The models on one file, with no warehouse."""

from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

from etl.context import ReadContext
from etl.errors import InputError
from etl.options import LoadOptions
from etl.readers.curves import CurveColumns, CurvePoint, CurveTable, read_curve
from etl.readers.recognising import read_sheets
from pvcost.analyses.curves.wright_methods import curve_columns, record_methods, wright_methods
from pvcost.analyses.forecasts.tournament import hold_tournament
from pvcost.analyses.tables import Tables
from pvcost.models import ModelError, PriceGroups, Series, fit_factors, fit_wright


@dataclass(frozen=True)
class CurveFile:
    path: Path
    table: CurveTable
    notes: list[str]

    @classmethod
    def read(cls, path: Path, columns: CurveColumns, options: LoadOptions) -> "CurveFile":
        context = ReadContext(options)
        return cls(path, read_curve(read_sheets(path, context), columns, context), context.notes)

    def fit(self) -> dict[str, Any]:
        """Wright's law by least squares in logs, with the other methods under `methods`."""
        points, tables = self.table.points, Tables("fit")
        curve = [point.experience for point in points], [point.price for point in points]
        try:
            summary = curve_columns(fit_wright(*curve))
        except ModelError as error:
            raise InputError(self.path.name, None, f"No curve can be fitted: {error}.") from None
        if self._first_repeat():
            methods = record_methods(PriceGroups.of(*curve))
        else:
            self._mind_falls(refuse=False)
            errors = np.array([point.error for point in points], float)
            methods = wright_methods(self._series(), None if np.isnan(errors).all() else errors)
        for method, fit in methods.items():
            with tables.attempt(method):
                tables.add("methods", method=method, **fit())
        if points[0].drivers:
            with tables.attempt("the curve with drivers"):
                factors = fit_factors(self._series(), list(points[0].drivers))
                for name, term in factors.terms.items():
                    inflation = factors.variance_inflation.get(name)
                    tables.add("factors", term=name, **vars(term), variance_inflation=inflation)
        span = {"first_year": points[0].year, "last_year": points[-1].year}
        return (
            summary
            | span
            | {name: tables.get(name, []) for name in ("methods", "factors", "omissions")}
        )

    def hindcast(self) -> Tables:
        """The rows of `results.hindcasts` and `results.hindcast_scores`, for this file."""
        if repeat := self._first_repeat():
            problem = f"{repeat.year} has a second price. Hindcasts need one row for each year."
            raise InputError(self.path.name, repeat.line, problem)
        self._mind_falls(refuse=True)
        tables = Tables("hindcasts")
        try:
            hold_tournament(tables, self.path.stem, self._series())
        except ModelError as error:
            raise InputError(self.path.name, None, f"No hindcast can be made: {error}.") from None
        return tables

    def _series(self) -> Series:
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

    def _first_repeat(self) -> CurvePoint | None:
        pairs = pairwise(self.table.points)
        return next(
            (later for first, later in pairs if later.year and later.year == first.year), None
        )

    def _mind_falls(self, *, refuse: bool) -> None:
        for earlier, later in pairwise(self.table.points):
            if later.experience < earlier.experience:
                problem = (
                    f"Experience falls from {earlier.experience:g} to {later.experience:g}, so it "
                    "is not cumulative. If these are yearly volumes, pass --accumulate."
                )
                error = InputError(self.path.name, later.line, problem)
                if refuse or "cumul" not in self.table.experience_heading.lower():
                    raise error
                self.notes.append(str(error))
                return
