"""ASP and ESP so far, the ESP projection and the price forecast."""

from datetime import date

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from reports import wording
from reports.charts import layout, style
from reports.charts.lines import from_origin, mark_this_year, material_floor, price_band, price_line
from reports.charts.svg import chart
from reports.rows import Accounts, Benchmark, Forecast, MaterialFloor, Yearly

Label = tuple[float, str, str]


class Projection(Yearly):
    """A row of `results.esp_projections`."""

    esp_low_95_real_usd_per_w: float | None


@chart
def outlook(
    sheet: layout.Sheet,
    industry: list[Accounts],
    projection: list[Projection],
    market: list[Benchmark],
    forecast: list[Forecast],
    floor: MaterialFloor | None,
    today: date,
    currency: str,
) -> Figure:
    figure = sheet.new_figure(2.6, right=1.3, top=0.1)
    axes = figure.add_subplot(yscale="log", xmargin=0.01)
    labels = []
    if industry:
        dots = {"marker": "o", "ms": 2.8}
        names = "Sustainable price (ESP)", "Makers' selling price (ASP)"
        price_line(
            axes, currency, industry, "esp_real_usd_per_w", names[0], color=style.BLUE, **dots
        )
        price_line(
            axes, currency, industry, "asp_real_usd_per_w", names[1], color=style.RED, **dots
        )
    if projection:
        labels.append(_draw_projection(axes, currency, projection))
    if forecast:
        labels.append(_draw_forecast(axes, currency, market, forecast))
        mark_this_year(axes, forecast[0].year, today)
    if floor:
        material_floor(axes, currency, floor)
    # The histories run too close together to be named where they end.
    left = 0.22 if sheet.is_phone else 0.36
    for position, line in enumerate(line for line in axes.lines if line.get_marker() == "o"):
        place, colour = (left, 0.93 - 0.075 * position), line.get_color()
        axes.annotate(f"● {line.get_label()}", place, xycoords="axes fraction", color=colour)
    axes.set_ylabel(layout.price_label(currency, (industry or forecast)[0].base_year, log=True))
    layout.plain_log_ticks(axes.yaxis)
    sheet.year_ticks(axes)
    sheet.label_at_right(axes, labels)
    return figure


def _draw_projection(axes: Axes, currency: str, path: list[Projection]) -> Label:
    look = {"color": style.BLUE, "ls": "--"}
    last = price_line(axes, currency, path, "esp_export_real_usd_per_w", "Projected ESP", **look)
    columns = "esp_export_low_95_real_usd_per_w", "esp_export_high_95_real_usd_per_w"
    if path[0].esp_low_95_real_usd_per_w is not None:
        price_band(axes, currency, path, columns, "Projected ESP, 95% interval", style.BLUE, 0.16)
    return last, f"Projected ESP {wording.rough_price(last)}", style.BLUE


def _draw_forecast(
    axes: Axes, currency: str, market: list[Benchmark], forecast: list[Forecast]
) -> Label:
    name, path = wording.benchmark_name(forecast[0].series), from_origin(forecast)
    price_line(
        axes, currency, market, "price_real_usd_per_w", name, color=style.INK, marker="o", ms=2.8
    )
    last = price_line(
        axes, currency, path, "median_real_usd_per_w", "Forecast", color=style.INK, ls="--"
    )
    columns = "low_90_real_usd_per_w", "high_90_real_usd_per_w"
    price_band(axes, currency, path, columns, "Forecast, 90% band", style.INK, 0.1)
    return last, f"Price forecast {wording.rough_price(last)}", style.INK
