"""Labelled bars that run left or right from zero."""

from collections.abc import Callable
from dataclasses import dataclass
from textwrap import fill

from matplotlib.figure import Figure

from reports.charts import layout, style
from reports.charts.svg import chart, mark


@dataclass(frozen=True)
class Bar:
    name: str
    value: float
    colour: str = style.BLUE


@chart
def bars(
    sheet: layout.Sheet, rows: list[Bar], series: str, unit: str, show: Callable[[float], str]
) -> Figure:
    step, left, letters = (0.34, 1.6, 23) if sheet.is_phone else (0.22, 2.9, 50)
    figure = sheet.new_figure(0.55 + step * len(rows), left=left, top=0.05, bottom=0.45)
    axes = figure.subplots()
    drawn = axes.barh(
        range(len(rows)), [row.value for row in rows], 0.7, color=[row.colour for row in rows]
    )
    axes.bar_label(drawn, [show(row.value) for row in rows], padding=3)
    for position, row in enumerate(rows):
        mark(axes, (row.value / 2, position), series, row.name, row.value, unit)
    axes.set_yticks(range(len(rows)), [fill(row.name, letters) for row in rows], color=style.INK)
    axes.set_ylim(len(rows) - 0.4, -0.6)
    axes.axvline(0, color=style.GREY, linewidth=0.6)
    axes.use_sticky_edges = False
    axes.margins(x=0.35 if sheet.is_phone else 0.15)
    axes.locator_params("x", nbins=4)
    axes.grid(visible=False)
    axes.set_xlabel(f"{series}, {unit}")
    return figure
