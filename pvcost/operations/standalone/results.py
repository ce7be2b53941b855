"""What `fit`, `hindcast` and `forecast` return."""

import os
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from pvcost.arguments import as_output, writing_to
from pvcost.display import Block, Readable
from pvcost.operations.standalone.curve_file import CurveFile

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

_METHODS = ("method", "n", "progress_ratio", "progress_ratio_se", "learning_rate", "r_squared")
_SCORES = ("model", "training_window", "mape", "bias", "coverage", "interval_score", "failures")


class CurveResult(Readable):
    """What the results on one table have in common. Each prints well, also in Jupyter."""

    _table: str

    def __init__(self, curve: CurveFile, found: dict[str, Any]) -> None:
        self._curve, self._found = curve, found

    @property
    def notes(self) -> list[str]:
        """Which columns were used, and what was assumed or left out in reading them."""
        return self._curve.notes

    def to_dict(self) -> dict[str, Any]:
        """Give every result as plain values.

        Returns
        -------
        results
            Numbers, and lists of rows.
        """
        return self._found

    def to_frame(self) -> "pd.DataFrame":
        """Give the main table.

        Returns
        -------
        rows
            A fit's methods, every hindcast, or a forecast's years.
        """
        import pandas as pd

        return pd.DataFrame(self._found[self._table])

    def plot(self, path: str | os.PathLike[str] | None = None) -> "Figure":
        """Draw the chart.

        Parameters
        ----------
        path
            Where to save it too, as .png, .svg or .pdf.

        Returns
        -------
        figure
            Jupyter shows it. It is not one of pyplot's.
        """
        from reports.charts.standalone import finished

        with writing_to("path"):
            return finished(self._draw, as_output("path", path))

    def _remarks(self) -> list[str]:
        return [" ".join(self.notes)]

    def _draw(self) -> "Figure":
        raise NotImplementedError


class CurveFit(CurveResult):
    """Wright's law on one table, from `fit`."""

    _table = "methods"

    @property
    def learning_rate(self) -> float:
        """The fall in price for each doubling, as a fraction; with any drivers held fixed."""
        return float(self._leading["learning_rate"])

    @property
    def progress_ratio(self) -> float:
        """One less the learning rate."""
        return float(self._leading["progress_ratio"])

    @property
    def progress_ratio_se(self) -> float:
        """Its standard error, by least squares in logs."""
        return float(self._leading["progress_ratio_se"])

    @property
    def n(self) -> int:
        """How many prices it rests on."""
        return int(self._leading["n"])

    @property
    def _leading(self) -> dict[str, Any]:
        return dict(self._found["with_drivers"] or self._found)

    def _draw(self) -> "Figure":
        from reports.charts.standalone import draw_fit

        return draw_fit(self._curve.table, self._found)

    def _blocks(self) -> Iterator[Block]:
        plain = self._found
        if held := plain["with_drivers"]:
            drivers = " and ".join(self._curve.drivers)
            yield (
                f"Learning rate {self.learning_rate:.1%} with {drivers} held fixed, progress ratio "
                f"{self.progress_ratio:.3f} ± {self.progress_ratio_se:.3f}, from {self.n} prices."
            )
        yield (
            f"{'Ignoring the drivers, learning' if held else 'Learning'} rate "
            f"{plain['learning_rate']:.1%}, progress ratio {plain['progress_ratio']:.3f} ± "
            f"{plain['progress_ratio_se']:.3f}, from {plain['n']} prices by least squares in logs."
        )
        yield "Methods", [{name: row[name] for name in _METHODS} for row in plain["methods"]]
        yield "With the drivers, in logs", plain["factors"]
        for omission in plain["omissions"]:
            yield f"Not estimated: {omission['subject']}, because {omission['reason']}."


class CurveHindcasts(CurveResult):
    """Every model's forecasts of one table's past, from `pvcost.hindcast`."""

    _table = "hindcasts"

    @property
    def scores(self) -> "pd.DataFrame":
        """The league table: each model over all horizons, best first within each league."""
        import pandas as pd

        return pd.DataFrame([row for league in self._leagues().values() for row in league])

    def _leagues(self) -> dict[str, list[dict[str, Any]]]:
        overall = [row for row in self._found["hindcast_scores"] if row["horizon"] is None]
        leagues: dict[str, list[dict[str, Any]]] = {row["league"]: [] for row in overall}
        for row in sorted(overall, key=lambda row: row["interval_score"]):
            leagues[row["league"]].append(row)
        return leagues

    def _draw(self) -> "Figure":
        from reports.charts.standalone import draw_hindcasts

        return draw_hindcasts(self._curve.table, self._found["hindcasts"])

    def _blocks(self) -> Iterator[Block]:
        for league, rows in self._leagues().items():
            title = f"The same {rows[0]['forecasts']} forecasts from each model, best first"
            yield f"{title} ({league})", [{name: row[name] for name in _SCORES} for row in rows]
        yield "A 90% band should have a coverage of 0.9. The headline model is wright_adaptive."


class CurveForecast(CurveResult):
    """The forecast of one table's price, from `forecast`."""

    _table = "forecasts"

    @property
    def learning_rate(self) -> float:
        """That which the forecast follows, as a fraction."""
        return float(self._found["learning_rate"])

    @property
    def track_record(self) -> dict[str, Any] | None:
        """Its `mape` and `coverage` on the table's own past; None if that is too short."""
        return dict(record) if (record := self._found["track_record"]) else None

    def _draw(self) -> "Figure":
        from reports.charts.standalone import draw_forecast

        return draw_forecast(self._curve.table, self._found)

    def _blocks(self) -> Iterator[Block]:
        found, last = self._found, self._found["forecasts"][-1]
        period = "period " * self._curve.table.is_by_period
        yield (
            f"From {found['origin_price']:.3g} in {period}{found['origin']}, the price is forecast "
            f"at {last['median']:.3g} in {period}{last['year']} (90% band {last['low_90']:.3g} to "
            f"{last['high_90']:.3g}), at a learning rate of {self.learning_rate:.1%}."
        )
        yield "Forecast, taking the volumes as given", found["forecasts"]
        if record := self.track_record:
            yield (
                f"In {record['forecasts']} hindcasts since {record['first_origin']}, the 90% band "
                f"held {record['coverage']:.0%} of outcomes. They averaged {record['mape']:.0%} "
                f"off, against {record['no_change_mape']:.0%} for no change."
            )
        for omission in found["omissions"]:
            yield f"There is no track record: {omission['reason']}."
