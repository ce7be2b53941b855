"""The industry's ASP against its ESP, with the costs that make up the ESP."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from reports import wording
from reports.charts import layout, style
from reports.charts.lines import price_line
from reports.charts.svg import chart, mark
from warehouse.queries import Row

_LAYERS = (
    ("core_cost_real_usd_per_w", "Core cost", style.BLUE),
    ("period_cost_real_usd_per_w", "R&D and SG&A", style.SKY),
    ("capacity_cost_real_usd_per_w", "Capacity cost", style.ORANGE),
)
_MOST_LABELS = 28


@chart
def cost_stack(periods: list[Row]) -> Figure:
    figure = layout.new_figure(4.0, right=1.15, top=0.1)
    stack, gaps = figure.subplots(2, sharex=True, height_ratios=[3, 1.15])
    figure.subplots_adjust(hspace=0.22)
    times, step = [layout.when(row) for row in periods], layout.YEARS_IN[periods[0].grain]
    unit = f"{periods[0].base_year} USD/W"

    floor, labels = np.zeros(len(periods)), []
    for column, name, colour in _LAYERS:
        heights = np.array([getattr(row, column) for row in periods])
        stack.bar(times, heights, 0.75 * step, bottom=floor, color=colour)
        middles = floor + heights / 2
        for row, time, middle, height in zip(periods, times, middles, heights, strict=True):
            mark(stack, (time, middle), name, wording.period_name(row.period), height, unit)
        labels.append((middles[-1], name, style.READABLE.get(colour, colour)))
        floor += heights
    name = "Selling price (ASP)"
    look = {"color": style.INK, "marker": "o", "mfc": "white", "ms": 4.5}
    last = price_line(stack, periods, "asp_real_usd_per_w", name, **look)
    stack.set_ylabel(layout.price_label(periods[0].base_year))
    stack.tick_params(axis="x", length=0)

    _draw_gaps(gaps, periods, times, step)
    layout.label_at_right(stack, [*labels, (max(last, floor[-1]), name, style.INK)])
    return figure


def _draw_gaps(axes: Axes, periods: list[Row], times: list[float], step: float) -> None:
    gaps = [row.gap for row in periods]
    colours = [style.GREEN if gap > 0 else style.RED for gap in gaps]
    bars = axes.bar(times, gaps, 0.75 * step, color=colours)
    for row, time in zip(periods, times, strict=True):
        period = wording.period_name(row.period)
        mark(axes, (time, row.gap / 2), "ASP over ESP", period, 100 * row.gap, "%")
    if len(periods) <= _MOST_LABELS:
        labels = [wording.number(100 * gap, signed=True) for gap in gaps]
        axes.bar_label(bars, labels, padding=2, fontsize=7.5)
    axes.axhline(0, color=style.GREY, linewidth=0.6)
    axes.use_sticky_edges = False
    axes.margins(y=0.3)
    axes.set_title("ASP above or below ESP, %")
    axes.set_xlim(times[0] - 0.7 * step, times[-1] + 0.7 * step)
    layout.percent_ticks(axes.yaxis, 3, signed=True)
    layout.year_ticks(axes, 12)
