"""The chart files of `pvcost fit` and `pvcost hindcast`."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from reports.charts import layout, style
from reports.charts.hindcast_paths import draw_hindcast_paths
from reports.charts.svg import house_style
from reports.wording import percent
from warehouse.errors import PvcostError
from warehouse.queries import Row


def save_fit(path: Path, table: Any, fit: Mapping[str, Any]) -> None:
    def draw() -> Figure:
        figure = layout.new_figure(3.6, bottom=0.5)
        axes = figure.add_subplot(xscale="log", yscale="log")
        x, y = np.transpose([(point.experience, point.price) for point in table.points])
        ends = np.array([x.min(), x.max()])
        axes.plot(x, y, "o", color=style.BLUE)
        axes.plot(ends, np.exp(fit["intercept"]) * ends ** fit["slope"], color=style.INK, lw=1)
        axes.set_title(f"The learning rate is {percent(fit['learning_rate'], 1)} for each doubling")
        axes.set_xlabel(f"{table.experience_heading}, log scale")
        axes.set_ylabel(f"{table.price_heading}, log scale")
        layout.plain_log_ticks(axes.xaxis)
        layout.plain_log_ticks(axes.yaxis)
        return figure

    _save(path, draw)


def save_hindcasts(path: Path, table: Any, rows: Sequence[Mapping[str, Any]]) -> None:
    def draw() -> Figure:
        prices = {point.year or at: point.price for at, point in enumerate(table.points, start=1)}
        headline = [Row(**row) for row in rows if row["is_headline"]]
        held = sum(bool(row.median) and row.low_90 <= row.actual <= row.high_90 for row in headline)
        figure = draw_hindcast_paths(prices, headline, table.price_heading)
        figure.axes[0].set_title(f"The headline 90% band held {held} of {len(headline)} outcomes")
        return figure

    _save(path, draw)


def _save(path: Path, draw: Callable[[], Figure]) -> None:
    if path.suffix.lower() not in (".png", ".svg", ".pdf"):
        raise PvcostError(f"{path}: a chart's name must end in .png, .svg or .pdf.")
    with house_style():
        draw().savefig(path, dpi=200, bbox_inches="tight")
