"""The learning rate in each moving window."""

from matplotlib.figure import Figure

from reports.charts import layout, style
from reports.charts.svg import chart, mark
from reports.rows import Record

_COLOURS = (style.BLUE, style.RED, style.GREEN)


class Window(Record):
    """A row of `results.moving_windows`."""

    last_year: int
    learning_rate: float


@chart
def moving_windows(sheet: layout.Sheet, by_length: dict[int, list[Window]]) -> Figure:
    figure = sheet.new_figure(2.1, right=1.2, top=0.1, bottom=0.45)
    axes, labels = figure.subplots(), []
    for (length, windows), colour in zip(by_length.items(), _COLOURS, strict=False):
        name, rates = f"{length}-year windows", [row.learning_rate for row in windows]
        line = layout.broken_at_gaps([row.last_year for row in windows], rates)
        axes.plot(*line, "o-", color=colour, ms=2)
        for row, rate in zip(windows, rates, strict=True):
            mark(axes, (row.last_year, rate), name, f"to {row.last_year}", 100 * rate, "%")
        labels.append((rates[-1], name, colour))
    axes.set(xlabel="Last year of the window", ylabel="Learning rate")
    layout.percent_ticks(axes.yaxis, 5)
    sheet.year_ticks(axes)
    sheet.label_at_right(axes, labels)
    return figure
