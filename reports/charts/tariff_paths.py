"""The cost of solar power as it was, and as simulated without the tariff."""

from matplotlib.figure import Figure

from reports.charts import layout, style
from reports.charts.svg import chart, mark_line
from reports.rows import Record

_LINES = (
    ("estimate", "Without the tariff", style.RED, "--"),
    ("actual", "Actual", style.INK, "o-"),
)


class Estimate(Record):
    """An estimate with its 95% interval, from one form of the tariff's equations."""

    form: str
    estimate: float
    low_95: float
    high_95: float


class YearlyEstimate(Estimate):
    """A row of `results.policy_paths`."""

    year: int


@chart
def tariff_paths(
    sheet: layout.Sheet, by_title: dict[str, list[YearlyEstimate]], unit: str
) -> Figure:
    figure, panels = sheet.side_by_side(len(by_title), 2.3, sharey=True)
    figure.subplots_adjust(wspace=0.08)
    for panel, (title, rows) in zip(panels, by_title.items(), strict=True):
        years = [row.year for row in rows]
        values = {name: [getattr(row, name) for row in rows] for name in vars(rows[0])}
        panel.set(yscale="log", title=title, xmargin=0.02)
        (times, low), (_, high) = (
            layout.broken_at_gaps(years, values[end]) for end in ("low_95", "high_95")
        )
        panel.fill_between(times, low, high, fc=style.RED, alpha=0.14)
        for column, _, colour, look in _LINES:
            panel.plot(*layout.broken_at_gaps(years, values[column]), look, color=colour, ms=2.5)
        names = {column: name for column, name, *_ in _LINES}
        for column, name in (names | {"low_95": "95% low", "high_95": "95% high"}).items():
            places = zip(years, values[column], strict=True)
            mark_line(panel, f"{title}: {name}", unit, zip(years, places, strict=True))
        sheet.year_ticks(panel, 5)
    for (_, name, colour, _), (x, y, side) in zip(
        _LINES, ((0.98, 0.9, "right"), (0.02, 0.06, "left")), strict=True
    ):
        panels[0].text(x, y, name, color=colour, ha=side, transform=panels[0].transAxes)
    panels[0].set_ylabel(f"{unit}, log scale")
    layout.plain_log_ticks(panels[0].yaxis)
    return figure
