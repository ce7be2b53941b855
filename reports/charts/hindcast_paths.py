"""Past forecasts against what happened."""

from matplotlib.figure import Figure

from reports.charts import layout, style
from reports.charts.svg import chart, mark_line
from reports.rows import Record

_MOST_ORIGINS = 5


class Hindcast(Record):
    """A forecast from a past year, whose figures are None if its fit failed."""

    origin: int
    horizon: int
    actual: float
    median: float | None
    low_90: float | None
    high_90: float | None

    @property
    def is_within_band(self) -> bool:
        """Whether the 90% band held. A fit that failed has none."""
        return bool(self.low_90 and self.high_90 and self.low_90 <= self.actual <= self.high_90)


@chart
def hindcast_paths(
    sheet: layout.Sheet, prices: dict[int, float], rows: list[Hindcast], unit: str
) -> Figure:
    """`rows` are one model's hindcasts, in order of origin and horizon."""
    figure = sheet.new_figure(3.0, right=1.1, top=0.1)
    axes = figure.add_subplot(yscale="log", xmargin=0.01)
    origins = sorted({row.origin for row in rows if row.median})
    apart = max(3, -(-len(origins) // _MOST_ORIGINS))
    labels = [(prices[max(prices)], "What happened", style.INK)]
    for origin in origins[::apart]:
        path = [
            row for row in rows if row.origin == origin and row.median and row.horizon <= apart + 1
        ]
        years = [origin, *(origin + row.horizon for row in path)]
        median, low, high = (
            [prices[origin], *(getattr(row, column) for row in path)]
            for column in ("median", "low_90", "high_90")
        )
        axes.fill_between(years, low, high, color=style.BLUE, alpha=0.16, lw=0)
        axes.plot(years, median, color=style.BLUE, lw=1.2)
        for name, values in {"median": median, "90% low": low, "90% high": high}.items():
            places = list(zip(years, values, strict=True))[1:]
            mark_line(axes, f"From {origin}, {name}", unit, ((place[0], place) for place in places))
        labels[1:] = [(median[-1], "Forecasts, with\n90% bands", style.BLUE)]
    line = layout.broken_at_gaps(list(prices), list(prices.values()))
    axes.plot(*line, "o-", color=style.INK, ms=2.2, lw=1)
    mark_line(axes, "What happened", unit, ((place[0], place) for place in prices.items()))
    axes.set_ylabel(f"{unit}, log scale")
    layout.plain_log_ticks(axes.yaxis)
    sheet.year_ticks(axes)
    sheet.label_at_right(axes, labels)
    return figure
