"""Real price against cumulative capacity, on log scales, with the fitted line."""

import numpy as np
from matplotlib.figure import Figure

from reports import wording
from reports.charts import layout, style
from reports.charts.svg import chart, mark_line
from reports.rows import Benchmark, ExperienceCurve
from reports.wording import per_watt


class NetPrice(Benchmark):
    """A benchmark's price, net of export tax."""

    continues: bool
    cumulative_capacity_mw: float
    net_real_usd_per_w: float


@chart
def experience_curve(
    sheet: layout.Sheet, points: dict[str, list[NetPrice]], line: ExperienceCurve, currency: str
) -> Figure:
    figure = sheet.new_figure(3.4, right=1.2, top=0.1, bottom=0.5)
    axes = figure.subplots()
    labels = []
    for region, rows in points.items():
        colour, name = style.BENCHMARK_COLOURS[region], wording.benchmark_name(region)
        places = [(row.cumulative_capacity_mw / 1000, row.net_real_usd_per_w) for row in rows]
        axes.loglog(*np.transpose(places), "o", color=colour)
        at = (f"{row.year} at {row.cumulative_capacity_mw / 1000:.6g} GW" for row in rows)
        mark_line(axes, name, per_watt(currency, line.base_year), zip(at, places, strict=True))
        labels.append((places[-1][1], f"{name},\n{rows[-1].year}", colour))
        for row, place in zip(rows, places, strict=True):
            if region == line.series and (row is rows[0] or _is_landmark(row, rows)):
                axes.annotate(
                    str(row.year), place, (4, 4), textcoords="offset points", color=colour
                )
    ends = np.array([points[line.series][end].cumulative_capacity_mw for end in (0, -1)])
    fitted = np.exp(line.intercept) * ends**line.slope
    axes.plot(ends / 1000, fitted, color=style.INK, linewidth=1)
    axes.margins(x=0.03, y=0.08)
    axes.set_xlabel("Cumulative world capacity, GW, log scale")
    axes.set_ylabel(layout.price_label(currency, line.base_year, log=True))
    layout.plain_log_ticks(axes.xaxis)
    layout.plain_log_ticks(axes.yaxis)
    sheet.label_at_right(axes, [*labels, (fitted[-1], "Wright's law", style.INK)])
    return figure


def _is_landmark(row: NetPrice, rows: list[NetPrice]) -> bool:
    return bool(row.year % 10 == 0 and rows[0].year + 2 < row.year < rows[-1].year - 4)
