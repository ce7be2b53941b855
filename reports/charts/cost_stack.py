"""The industry's ASP against its ESP, with the costs that make up the ESP."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from reports import wording
from reports.charts import style
from warehouse.queries import Row

_LAYERS = (
    ("core_cost_real_usd_per_w", "Core cost", style.BLUE),
    ("period_cost_real_usd_per_w", "R&D and SG&A", style.SKY),
    ("capacity_cost_real_usd_per_w", "Capacity cost", style.ORANGE),
)
_MOST_LABELS = 28


@style.chart
def cost_stack(periods: list[Row]) -> Figure:
    figure = style.new_figure(4.3)
    stack, gap = figure.subplots(2, sharex=True, height_ratios=[3, 1.15])
    figure.subplots_adjust(hspace=0.22)
    times, step = [style.when(row) for row in periods], style.YEARS_IN[periods[0].grain]

    floor = np.zeros(len(periods))
    for column, label, colour in _LAYERS:
        heights = [getattr(row, column) for row in periods]
        stack.bar(times, heights, 0.75 * step, bottom=floor, color=colour, label=label)
        floor += heights
    selling = style.broken_at_gaps(times, [row.asp_real_usd_per_w for row in periods], step)
    stack.plot(*selling, "o-", color=style.INK, mfc="white", ms=4.5, label="Selling price (ASP)")
    stack.set_ylabel(style.price_label(periods[0].base_year))
    stack.tick_params(axis="x", length=0)
    style.legend_above(stack, 4)

    gaps = [row.gap for row in periods]
    colours = [style.GREEN if value > 0 else style.RED for value in gaps]
    bars = gap.bar(times, gaps, 0.75 * step, color=colours)
    if len(periods) <= _MOST_LABELS:
        labels = [wording.number(100 * value, signed=True) for value in gaps]
        gap.bar_label(bars, labels, padding=2, fontsize=7.5)
    gap.axhline(0, color=style.GREY, linewidth=0.6)
    gap.use_sticky_edges = False
    gap.margins(y=0.3)
    gap.set_title("ASP above or below ESP, %")
    gap.yaxis.set_major_locator(MaxNLocator(3))
    gap.yaxis.set_major_formatter(FuncFormatter(lambda value, _: wording.percent(value, 0, True)))
    gap.set_xlim(times[0] - 0.7 * step, times[-1] + 0.7 * step)
    style.year_ticks(gap, 17)
    return figure
