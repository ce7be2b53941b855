"""The gap between ASP and ESP in each period, with its interval."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from reports import wording
from reports.charts import layout, style
from reports.charts.svg import chart, mark
from reports.rows import TestedAccounts

_MOST_NAMED = 8


@chart
def gaps(sheet: layout.Sheet, by_grain: dict[str, list[TestedAccounts]]) -> Figure:
    figure, panels = sheet.side_by_side(len(by_grain), 2.4, sharey=True)
    figure.subplots_adjust(wspace=0.08)
    for panel, (grain, periods) in zip(panels, by_grain.items(), strict=True):
        panel.set_title(f"By {wording.grain_name(grain)}")
        _draw(sheet, panel, periods)
    panels[0].set_ylabel("ASP above or below ESP")
    layout.percent_ticks(panels[0].yaxis, 6, signed=True)
    return figure


def _draw(sheet: layout.Sheet, axes: Axes, periods: list[TestedAccounts]) -> None:
    times, series = [layout.when(row) for row in periods], "ASP over ESP"
    colours = [style.GREEN if row.gap > 0 else style.RED for row in periods]
    fills = []
    for row, time, colour in zip(periods, times, colours, strict=True):
        period = wording.period_name(row.period)
        mark(axes, (time, row.gap), series, period, 100 * row.gap, "%")
        fills.append("white" if row.gap_low is None else colour)
        if row.gap_low is not None and row.gap_high is not None:
            axes.plot([time, time], [row.gap_low, row.gap_high], color=colour, lw=1.2)
            for end, gap in (("low", row.gap_low), ("high", row.gap_high)):
                mark(axes, (time, gap), f"{series}, {end}", period, 100 * gap, "%")
    axes.scatter(times, [row.gap for row in periods], 22, fills, edgecolors=colours, zorder=3)
    axes.axhline(0, color=style.INK, linewidth=0.8)
    step = layout.YEARS_IN[periods[0].grain]
    axes.set_xlim(times[0] - step, times[-1] + step)
    if step < 1 and times[-1] - times[0] < _MOST_NAMED * step:
        names = [wording.period_name(row.period) for row in periods]
        axes.set_xticks(times[::-2], names[::-2])
    else:
        sheet.year_ticks(axes, 6)
