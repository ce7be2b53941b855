"""The selling price of polysilicon beside its sustainable price, year by year."""

from matplotlib.figure import Figure

from reports import wording
from reports.charts import layout, style
from reports.charts.svg import chart, mark_line
from reports.rows import Record

_LINES = (
    ("esp_usd_per_kg", "Sustainable price", style.BLUE),
    ("asp_usd_per_kg", "Selling price", style.RED),
)


class SiliconYear(Record):
    """A row of `mart.silicon_shortfall`."""

    period: str
    asp_usd_per_kg: float
    esp_usd_per_kg: float


@chart
def silicon_gap(sheet: layout.Sheet, years: list[SiliconYear], currency: str) -> Figure:
    figure = sheet.new_figure(1.8, right=1.4, top=0.1)
    axes, labels = figure.subplots(), []
    times = [int(row.period) for row in years]
    for column, name, colour in _LINES:
        prices = [getattr(row, column) for row in years]
        axes.plot(*layout.broken_at_gaps(times, prices), "o-", color=colour)
        points = zip(times, zip(times, prices, strict=True), strict=True)
        mark_line(axes, f"{name} of polysilicon", f"{currency}/kg", points)
        labels.append((prices[-1], f"{name} {wording.number(prices[-1], 1)}", colour))
    axes.set_ylim(bottom=0)
    axes.set_ylabel(f"{currency} per kg")
    sheet.year_ticks(axes)
    sheet.label_at_right(axes, labels)
    return figure
