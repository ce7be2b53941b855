"""Each benchmark's recent prices, and its forecast with bands."""

from datetime import date

from matplotlib.figure import Figure

from reports import wording
from reports.charts import layout, style
from reports.charts.lines import from_origin, mark_this_year, material_floor, price_band, price_line
from reports.charts.svg import chart
from reports.rows import Benchmark, Forecast, MaterialFloor

_ENDS = {"low_90": "5th pct", "median": "Median", "high_90": "95th pct"}


@chart
def forecast_fan(
    sheet: layout.Sheet,
    histories: dict[str, list[Benchmark]],
    forecasts: dict[str, list[Forecast]],
    floor: MaterialFloor | None,
    today: date,
    currency: str,
) -> Figure:
    figure, panels = sheet.side_by_side(len(forecasts), 2.9, right=0.6, sharey=True)
    figure.subplots_adjust(wspace=0.27)
    for panel, (region, rows) in zip(panels, forecasts.items(), strict=True):
        name, path, colour = wording.benchmark_name(region), from_origin(rows), style.BLUE
        panel.set(yscale="log", title=name, xmargin=0.01)
        look = {"color": style.INK, "marker": "o", "ms": 2.5}
        price_line(panel, currency, histories[region], "price_real_usd_per_w", name, **look)
        price_line(panel, currency, path, "median_real_usd_per_w", f"{name}, median", color=colour)
        for level, alpha in ((50, 0.3), (90, 0.14)):
            columns = f"low_{level}_real_usd_per_w", f"high_{level}_real_usd_per_w"
            price_band(panel, currency, path, columns, f"{name}, {level}% band", colour, alpha)
        mark_this_year(panel, rows[0].year, today)
        if floor:
            material_floor(panel, currency, floor)
    for panel, rows in zip(panels, forecasts.values(), strict=True):
        labels = []
        for column, name in _ENDS.items():
            price = getattr(rows[-1], f"{column}_real_usd_per_w")
            colour = style.BLUE if column == "median" else style.GREY
            labels.append((price, f"{name}\n{wording.rough_price(price)}", colour))
        sheet.label_at_right(panel, labels, on_phone_too=True)
        sheet.year_ticks(panel, 5)
    panels[0].set_ylabel(layout.price_label(currency, rows[-1].base_year, log=True))
    layout.plain_log_ticks(panels[0].yaxis)
    return figure
