"""ASP and ESP for each firm, side by side on one scale."""

import math
import textwrap

from matplotlib.figure import Figure

from reports.charts import layout, style
from reports.charts.lines import price_line
from reports.charts.svg import chart
from reports.rows import FirmAccounts

_COLUMNS = 3
_LINES = (("ESP", style.BLUE, 0.84), ("ASP", style.RED, 0.7))


@chart
def firm_panels(sheet: layout.Sheet, firms: list[list[FirmAccounts]], currency: str) -> Figure:
    columns = min(2 if sheet.is_phone else _COLUMNS, len(firms))
    rows = math.ceil(len(firms) / columns)
    figure = sheet.new_figure(0.3 + 1.5 * rows)
    figure.subplots_adjust(hspace=0.5, wspace=0.1)
    grid = figure.add_gridspec(rows, columns)
    first = figure.add_subplot(grid[0], yscale="log")
    for position, periods in enumerate(firms):
        panel = (
            figure.add_subplot(grid[position], sharex=first, sharey=first) if position else first
        )
        for price, colour, height in _LINES:
            column, name = f"{price.lower()}_real_usd_per_w", f"{periods[0].name}, {price}"
            price_line(
                panel, currency, periods, column, name, color=colour, marker="o", ms=2.2, lw=1.2
            )
            if not position:
                panel.text(0.98, height, price, color=colour, ha="right", transform=panel.transAxes)
        panel.set_title(
            textwrap.fill(
                periods[0].name, 20 if sheet.is_phone else 30, max_lines=1, placeholder="…"
            )
        )
        panel.tick_params(labelleft=position % columns == 0)
    moments = [layout.when(row) for periods in firms for row in periods]
    first.set_xlim(min(moments) - 0.7, max(moments) + 0.7)
    layout.plain_log_ticks(first.yaxis)
    sheet.year_ticks(first, 2 if sheet.is_phone else 4)
    label = layout.price_label(currency, firms[0][0].base_year, log=True)
    figure.supylabel(label, x=0.008, fontsize=8.5, color=style.GREY)
    return figure
