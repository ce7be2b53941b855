"""The industry's ASP against the costs that make up its ESP."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from reports import wording
from reports.charts import layout, style
from reports.charts.lines import price_line
from reports.charts.svg import chart, mark
from reports.rows import TestedAccounts
from reports.wording import per_watt

LAYERS = (
    ("core_cost", "Core cost", style.BLUE),
    ("period_cost", "R&D and SG&A", style.SKY),
    ("capacity_cost", "Capacity cost", style.ORANGE),
)
_RECENT = 6


@chart
def cost_stack(sheet: layout.Sheet, periods: list[TestedAccounts], currency: str) -> Figure:
    """Where costs have fallen far, the last few periods get a panel and a scale of their own."""
    earlier, recent = periods[:-_RECENT], periods[-_RECENT:]
    is_dwarfed = bool(earlier) and _highest(earlier) > 2 * _highest(recent)
    parts = [earlier, recent] if is_dwarfed else [periods]
    figure, panels = sheet.side_by_side(len(parts), 2.7, right=1.15)
    for panel, rows in zip(panels, parts, strict=True):
        labels = _draw(sheet, panel, currency, rows)
        names = (wording.period_name(rows[end].period) for end in (0, -1))
        scale = ", on a larger scale" if is_dwarfed and rows is recent else ""
        panel.set_title(wording.span(*names) + scale)
    panels[0].set_ylabel(layout.price_label(currency, periods[0].base_year))
    sheet.label_at_right(panels[-1], labels)
    return figure


def _highest(periods: list[TestedAccounts]) -> float:
    return max(row.esp_real_usd_per_w for row in periods if row.esp_real_usd_per_w is not None)


def _draw(
    sheet: layout.Sheet, axes: Axes, currency: str, periods: list[TestedAccounts]
) -> list[tuple[float, str, str]]:
    times, step = [layout.when(row) for row in periods], layout.YEARS_IN[periods[0].grain]
    unit = per_watt(currency, periods[0].base_year)
    floor, labels = np.zeros(len(periods)), []
    for part, name, colour in LAYERS:
        heights = np.array([getattr(row, f"{part}_real_usd_per_w") for row in periods])
        axes.bar(times, heights, 0.75 * step, bottom=floor, color=colour)
        middles = floor + heights / 2
        for row, time, middle, height in zip(periods, times, middles, heights, strict=True):
            mark(axes, (time, middle), name, wording.period_name(row.period), height, unit)
        labels.append((middles[-1], name, style.READABLE.get(colour, colour)))
        floor += heights
    name = "Selling price (ASP)"
    look = {"color": style.INK, "marker": "o", "mfc": "white", "ms": 4.5}
    last = price_line(axes, currency, periods, "asp_real_usd_per_w", name, **look)
    sheet.year_ticks(axes, 6)
    return [*labels, (max(last, floor[-1]), name, style.INK)]
