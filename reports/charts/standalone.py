"""The charts of `fit`, `hindcast` and `forecast`."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from reports.charts import layout, style
from reports.charts.hindcast_paths import Hindcast, hindcast_paths
from reports.charts.svg import house_style
from reports.wording import percent, rough_price
from warehouse.errors import PvcostError


def draw_fit(table: Any, fit: Mapping[str, Any]) -> Figure:
    figure = layout.PAGE.new_figure(3.6, bottom=0.5)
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


def draw_hindcasts(table: Any, rows: Sequence[Mapping[str, Any]]) -> Figure:
    prices = {point.year or at: point.price for at, point in enumerate(table.points, start=1)}
    headline = [Hindcast(**row) for row in rows if row["is_headline"]]
    held = sum(row.is_within_band for row in headline)
    figure = hindcast_paths(prices, headline, table.price_heading).recipe.figure(layout.PAGE)
    figure.axes[0].set_title(f"The headline 90% band held {held} of {len(headline)} outcomes")
    return figure


def draw_forecast(table: Any, result: Mapping[str, Any]) -> Figure:
    figure, rows = layout.PAGE.new_figure(3.6, right=1.0), result["forecasts"]
    axes = figure.add_subplot(yscale="log", xmargin=0.01)
    prices = {point.year or at: point.price for at, point in enumerate(table.points, start=1)}
    axes.plot(*layout.broken_at_gaps([*prices], [*prices.values()]), "o-", color=style.INK)
    years = [result["origin"], *(row["year"] for row in rows)]
    ends = {name: [result["origin_price"], *(row[name] for row in rows)] for name in rows[0]}
    axes.plot(years, ends["median"], color=style.BLUE)
    for level, alpha in ((50, 0.3), (90, 0.14)):
        band = ends[f"low_{level}"], ends[f"high_{level}"]
        axes.fill_between(years, *band, color=style.BLUE, alpha=alpha, lw=0)
    axes.set_title(f"The forecast for {years[-1]}, with 50% and 90% bands")
    axes.set_ylabel(f"{table.price_heading}, log scale")
    layout.plain_log_ticks(axes.yaxis)
    layout.PAGE.year_ticks(axes)
    names = {"low_90": "5th pct", "median": "Median", "high_90": "95th pct"}
    last = {label: ends[name][-1] for name, label in names.items()}
    labels = [(end, f"{label} {rough_price(end)}", style.BLUE) for label, end in last.items()]
    layout.PAGE.label_at_right(axes, labels)
    return figure


def finished(draw: Callable[[], Figure], path: Path | None = None) -> Figure:
    """Drawn in the house style, and saved if there is a path."""
    if path and path.suffix.lower() not in (".png", ".svg", ".pdf"):
        raise PvcostError(f"{path}: a chart's name must end in .png, .svg or .pdf.")
    with house_style():
        figure = draw()
        figure.draw_without_rendering()  # Ticks take their style when they are first drawn.
        if path:
            figure.savefig(path, dpi=200, bbox_inches="tight")
    return figure
