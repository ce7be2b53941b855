"""Figures, ticks and labels, made the same way in every chart."""

from collections.abc import Iterable, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator

from reports import wording
from warehouse.queries import Row

YEARS_IN = {"year": 1.0, "half": 0.5, "quarter": 0.25, "month": 1 / 12}
WIDTH_INCHES = 7.0
_LINE_HEIGHT_POINTS = 10


def new_figure(
    height: float, *, left: float = 0.62, right: float = 0.1, top: float = 0.25, bottom: float = 0.3
) -> Figure:
    """Margins are in inches and fixed: automatic layout would draw everything twice."""
    figure = Figure(figsize=(WIDTH_INCHES, height))
    figure.subplots_adjust(
        left=left / WIDTH_INCHES,
        right=1 - right / WIDTH_INCHES,
        top=1 - top / height,
        bottom=bottom / height,
    )
    return figure


def plain_log_ticks(axis: Axis) -> None:
    """Label a log axis 0.1, 1, 10. Call it once the limits are set."""
    low, high = axis.get_view_interval()
    decades = np.log10(high / low)
    if decades < 0.7:
        axis.set_major_locator(MaxNLocator(4))
    else:
        steps = (1,) if decades > 3.5 else (1, 3) if decades > 2.2 else (1, 2, 5)
        axis.set_major_locator(LogLocator(subs=steps, numticks=20))
    axis.set_minor_locator(NullLocator())
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.10g}"))


def year_ticks(axes: Axes, most: int = 9) -> None:
    axes.xaxis.set_major_locator(
        MaxNLocator(most, integer=True, steps=[1, 2, 5, 10], min_n_ticks=1)
    )
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:.0f}"))


def when(row: Row) -> float:
    """A period's place on a time axis: a year at its number, others by their middle month."""
    if not hasattr(row, "grain"):
        return float(row.year)
    start = row.start_date
    return float(start.year + (start.month - 1) / 12 + YEARS_IN[row.grain] / 2 - 0.5)


def broken_at_gaps(
    times: Sequence[float], values: Sequence[float], step: float = 1
) -> tuple[np.ndarray, np.ndarray]:
    """The same points with a hole wherever a period is missing, so that no line bridges it."""
    gaps = np.flatnonzero(np.diff(times) > 1.5 * step) + 1
    return np.insert(np.array(times, float), gaps, np.nan), np.insert(
        np.array(values, float), gaps, np.nan
    )


def price_label(base_year: int, *, log: bool = False) -> str:
    return f"{base_year} USD per watt" + (", log scale" if log else "")


def percent_ticks(axis: Axis, most: int = 6, signed: bool = False) -> None:
    axis.set_major_locator(MaxNLocator(most, steps=[1, 2, 5, 10]))
    decimals = int(np.ptp(axis.get_view_interval()) < 0.06)
    axis.set_major_formatter(
        FuncFormatter(lambda value, _: wording.percent(value, decimals, signed))
    )


def label_at_right(axes: Axes, labels: Iterable[tuple[float, str, str]]) -> None:
    """Name lines in the right margin, each at its (height, text, colour) or as near as is free.

    Call it once the limits are set.
    """
    axes.get_ylim()  # Settles any pending autoscaling.
    to_points = 72 / axes.figure.dpi
    free_from = -np.inf
    for height, text, colour in sorted(labels):
        wanted = axes.transData.transform((axes.get_xlim()[1], height))[1] * to_points
        half = _LINE_HEIGHT_POINTS * (text.count("\n") + 1) / 2
        placed = max(wanted, free_from + half)
        free_from = placed + half + 1
        axes.annotate(
            text,
            (1, height),
            (4, placed - wanted),
            xycoords=("axes fraction", "data"),
            textcoords="offset points",
            va="center",
            color=colour,
            annotation_clip=False,
        )
