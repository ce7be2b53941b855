"""ASP and ESP for each firm, side by side on one scale."""

import math
import textwrap

from matplotlib.figure import Figure

from reports.charts import style
from warehouse.queries import Row

_COLUMNS = 3
_LINES = (
    ("esp_real_usd_per_w", "Sustainable price (ESP)", style.BLUE),
    ("asp_real_usd_per_w", "Selling price (ASP)", style.RED),
)


@style.chart
def firm_panels(firms: list[list[Row]]) -> Figure:
    columns = min(_COLUMNS, len(firms))
    rows = math.ceil(len(firms) / columns)
    figure = style.new_figure(0.6 + 1.6 * rows, top=0.5)
    figure.subplots_adjust(hspace=0.5, wspace=0.1)
    panels = figure.subplots(rows, columns, sharex=True, sharey=True, squeeze=False).ravel()
    for panel, periods in zip(panels, firms, strict=False):
        times, step = [style.when(row) for row in periods], style.YEARS_IN[periods[0].grain]
        for column, label, colour in _LINES:
            line = style.broken_at_gaps(times, [getattr(row, column) for row in periods], step)
            panel.plot(*line, "o-", color=colour, label=label, ms=2.2, linewidth=1.2)
        name = textwrap.fill(periods[0].name, 26, max_lines=1, placeholder="…")
        panel.set_title(name if periods[0].in_industry else f"{name} (thin film)")
        panel.tick_params(labelbottom=True)
    for unused in panels[len(firms) :]:
        unused.set_visible(False)
    first = panels[0]
    first.set_yscale("log")
    moments = [style.when(row) for periods in firms for row in periods]
    first.set_xlim(min(moments) - 0.7, max(moments) + 0.7)
    style.plain_log_ticks(first.yaxis)
    style.year_ticks(first, 4)
    label = style.price_label(firms[0][0].base_year, log=True)
    figure.supylabel(label, x=0.008, fontsize=8.5, color=style.GREY)
    figure.legend(handles=first.lines, loc="upper left", bbox_to_anchor=(0.075, 1), ncols=2)
    return figure
