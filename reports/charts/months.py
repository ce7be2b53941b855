"""The spot price by month, beside what a module should cost, and the price's next two years."""

from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from reports import wording
from reports.charts import layout, style
from reports.charts.svg import chart, mark_line
from reports.rows import Monthly, MonthlyCost, MonthlyForecast, SpotPrice
from reports.wording import per_watt


@chart
def months(
    sheet: layout.Sheet,
    prices: list[SpotPrice],
    costs: list[MonthlyCost],
    forecast: list[MonthlyForecast],
    currency: str,
) -> Figure:
    figure = sheet.new_figure(2.75 if sheet.is_phone else 2.45, right=1.25, top=0.1)
    axes = figure.add_subplot(xmargin=0.005)
    labels = []
    lines = {
        "esp_export_usd_per_w": ("Sustainable price", style.BLUE),
        "cash_cost_export_usd_per_w": ("Cash cost", style.GREEN),
    }
    for column, (name, colour) in lines.items() if costs else ():
        known = [row for row in costs if row.period <= prices[-1].period] or costs[:1]
        _line(axes, currency, known, column, name, color=colour)
        last = _line(
            axes, currency, costs[len(known) - 1 :], column, name, color=colour, ls="--", lw=1.2
        )
        labels.append((last, name, colour))
    if prices:
        last = _line(axes, currency, prices, "value_usd", "Spot price", color=style.INK, lw=2)
        name = "Spot price,\nthen its forecast" if forecast else "Spot price"
        labels.append((forecast[-1].median if forecast else last, name, style.INK))
    if forecast:
        _draw_forecast(axes, currency, prices[-1], forecast)
        labels.append((forecast[-1].high_90, "50% and 90% bands", style.GREY))
    axes.set_ylim(bottom=0)
    axes.set_ylabel(f"{currency} per watt")
    sheet.year_ticks(axes)
    sheet.label_at_right(axes, labels)
    return figure


def _draw_forecast(
    axes: Axes, currency: str, last: SpotPrice, forecast: list[MonthlyForecast]
) -> None:
    # Months that have passed are left out, and the fan then stands apart from the last price.
    start = [last] if forecast[0].horizon_months == 1 else []
    times, is_joined = _times([*start, *forecast]), bool(start)

    def path(column: str) -> list[float]:
        return [row.value_usd for row in start] + [getattr(row, column) for row in forecast]

    axes.plot(times, path("median"), color=style.INK, ls="--")
    _mark(axes, currency, forecast, path("median")[is_joined:], "Forecast")
    for level in (50, 90):
        low, high = path(f"low_{level}"), path(f"high_{level}")
        axes.fill_between(times, low, high, color=style.INK, alpha=0.09, lw=0)
    for end, values in {"low": low, "high": high}.items():
        _mark(axes, currency, forecast, values[is_joined:], f"Forecast, 90% band, {end}")


def _line(
    axes: Axes, currency: str, rows: Sequence[Monthly], column: str, name: str, **look: object
) -> float:
    values = [getattr(row, column) for row in rows]
    axes.plot(*layout.broken_at_gaps(_times(rows), values, 1 / 12), **look)  # type: ignore[arg-type]
    is_continued = "ls" in look  # Its first point is the last of the line before.
    _mark(axes, currency, rows[is_continued:], values[is_continued:], name)
    return float(values[-1])


def _mark(
    axes: Axes, currency: str, rows: Sequence[Monthly], values: Sequence[float], name: str
) -> None:
    periods = (wording.period_name(row.period) for row in rows)
    mark_line(
        axes,
        name,
        per_watt(currency),
        zip(periods, zip(_times(rows), values, strict=True), strict=True),
    )


def _times(rows: Sequence[Monthly]) -> list[float]:
    """A year's tick stands at its start."""
    return [row.start_date.year + (row.start_date.month - 0.5) / 12 for row in rows]
