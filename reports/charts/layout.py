"""Figures, ticks and labels, made the same way in every chart."""

import io
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator

from reports import wording
from reports.rows import Accounts, Yearly

YEARS_IN = {"year": 1.0, "half": 0.5, "quarter": 0.25, "month": 1 / 12}
WIDTH_INCHES, PHONE_INCHES = 7.0, 3.6
_LINE_HEIGHT_POINTS = 10
_KEY_INCHES = 0.36


class _Figure(Figure):
    def _repr_png_(self) -> bytes:
        """So that Jupyter shows it, though pyplot does not know of it."""
        self.savefig(picture := io.BytesIO(), format="png", dpi=130, bbox_inches="tight")
        return picture.getvalue()


@dataclass(frozen=True)
class Sheet:
    """What a chart is laid out for: a page, or a phone."""

    is_phone: bool

    def new_figure(
        self,
        height: float,
        *,
        left: float = 0.62,
        right: float = 0.1,
        top: float = 0.25,
        bottom: float = 0.3,
    ) -> Figure:
        """Margins are in inches and fixed: automatic layout would draw everything twice."""
        width = WIDTH_INCHES
        if self.is_phone:
            # What is named in the right margin is named above instead.
            key = _KEY_INCHES * (right > 0.9)
            width, height, top, right = PHONE_INCHES, height + key, top + key, min(right, 0.15)
        figure = _Figure(figsize=(width, height))
        figure.subplots_adjust(
            left=left / width,
            right=1 - right / width,
            top=1 - top / height,
            bottom=bottom / height,
        )
        return figure

    def side_by_side(
        self, count: int, height: float, right: float = 0.1, **shared: Any
    ) -> tuple[Figure, list[Axes]]:
        """Titled panels, which on a phone stand one under another."""
        if not self.is_phone:
            figure = self.new_figure(height, right=right)
            return figure, list(figure.subplots(1, count, squeeze=False, **shared)[0])
        figure = self.new_figure(0.75 * height * count + 0.3, right=right)
        figure.subplots_adjust(
            hspace=0.3, right=1 - (0.15 if right > 0.9 else right) / PHONE_INCHES
        )
        if right > 0.9:
            figure.subplots_adjust(top=figure.subplotpars.top - 0.1 / figure.get_figheight())
        return figure, list(figure.subplots(count, squeeze=False, **shared)[:, 0])

    def year_ticks(self, axes: Axes, most: int = 9) -> None:
        most = min(most, 6) if self.is_phone else most
        axes.xaxis.set_major_locator(
            MaxNLocator(most, integer=True, steps=[1, 2, 5, 10], min_n_ticks=1)
        )
        axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:.0f}"))

    def label_at_right(
        self, axes: Axes, labels: Iterable[tuple[float, str, str]], *, on_phone_too: bool = False
    ) -> None:
        """Name lines in the right margin, each at its (height, text, colour) or as near as is free.

        Call it once the limits are set.
        """
        if self.is_phone and not on_phone_too:
            _key_above(
                cast(Figure, axes.figure), [label[1:] for label in sorted(labels, reverse=True)]
            )
            return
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


PAGE, PHONE = Sheet(is_phone=False), Sheet(is_phone=True)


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


def when(row: Yearly | Accounts) -> float:
    """A period's place on a time axis: a year at its number, others by their middle month."""
    if isinstance(row, Yearly):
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


def price_label(currency: str, base_year: int | None, *, log: bool = False) -> str:
    return f"{base_year} {currency} per watt" + (", log scale" if log else "")


def percent_ticks(axis: Axis, most: int = 6, signed: bool = False) -> None:
    axis.set_major_locator(MaxNLocator(most, steps=[1, 2, 5, 10]))
    decimals = int(np.ptp(axis.get_view_interval()) < 0.06)
    axis.set_major_formatter(
        FuncFormatter(lambda value, _: wording.percent(value, decimals, signed))
    )


def _key_above(figure: Figure, names: Sequence[tuple[str, str]]) -> None:
    """Each (text, colour) at the top of a phone's chart, two to a line."""
    for position, (text, colour) in enumerate(names):
        line, column = divmod(position, 2)
        figure.text(
            0.15 + 1.7 * column,
            figure.get_figheight() - 0.14 * (line + 1),
            "■ " + text.replace("\n", " "),
            color=colour,
            transform=figure.dpi_scale_trans,
        )
