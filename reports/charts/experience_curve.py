"""Real price against cumulative capacity, on log scales, with the fitted line."""

import numpy as np
from matplotlib.figure import Figure

from reports import wording
from reports.charts import style
from warehouse.queries import Row


@style.chart
def experience_curve(points: dict[str, list[Row]], line: Row) -> Figure:
    figure = style.new_figure(3.7, bottom=0.5)
    axes = figure.subplots()
    for region, rows in points.items():
        colour = style.BENCHMARK_COLOURS[region]
        places = [(row.cumulative_capacity_mw / 1000, row.price_real_usd_per_w) for row in rows]
        axes.loglog(*np.transpose(places), "o", color=colour, label=wording.benchmark_name(region))
        is_fitted = region == line.series
        for row, place in zip(rows, places, strict=True):
            if row is rows[0] or row is rows[-1] or (is_fitted and _is_landmark(row, rows)):
                offset, side = ((4, 4), "left") if is_fitted else ((-5, -5), "right")
                axes.annotate(
                    row.year, place, offset, textcoords="offset points", ha=side, color=colour
                )
    ends = np.array([points[line.series][end].cumulative_capacity_mw for end in (0, -1)])
    axes.plot(
        ends / 1000,
        np.exp(line.intercept) * ends**line.slope,
        color=style.INK,
        linewidth=1,
        label=f"Wright's law, learning rate {wording.percent(line.learning_rate, 1)}",
    )
    axes.margins(x=0.07)
    axes.set_xlabel("Cumulative world capacity, GW, log scale")
    axes.set_ylabel(style.price_label(line.base_year, log=True))
    style.plain_log_ticks(axes.xaxis)
    style.plain_log_ticks(axes.yaxis)
    style.legend_above(axes, 3)
    return figure


def _is_landmark(row: Row, rows: list[Row]) -> bool:
    return bool(row.year % 10 == 0 and rows[0].year + 2 < row.year < rows[-1].year - 4)
