"""Each benchmark's recent prices, and its forecast with bands."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from reports import wording
from reports.charts import style
from warehouse.queries import Row


@style.chart
def forecast_fan(histories: dict[str, list[Row]], forecasts: dict[str, list[Row]]) -> Figure:
    figure = style.new_figure(3.3, right=0.45, top=0.5)
    figure.subplots_adjust(wspace=0.2)
    panels = figure.subplots(1, len(forecasts), sharex=True, sharey=True, squeeze=False)[0]
    for panel, (region, path) in zip(panels, forecasts.items(), strict=True):
        past = histories[region]
        line = style.broken_at_gaps(
            [row.year for row in past], [row.price_real_usd_per_w for row in past]
        )
        panel.semilogy(*line, "o-", color=style.INK, ms=2.5, label="Observed")
        draw_fan(panel, path, style.BLUE)
        panel.set_title(wording.sentence_case(wording.benchmark_name(region)))
        panel.margins(x=0.02)
        last = path[-1]
        for column in ("low_90", "median", "high_90"):
            value = getattr(last, f"{column}_real_usd_per_w")
            panel.annotate(
                wording.rough_price(value),
                (last.year, value),
                (3, -3),
                textcoords="offset points",
                color=style.BLUE if column == "median" else style.GREY,
            )
    first = panels[0]
    first.set_ylabel(style.price_label(last.base_year, log=True))
    style.plain_log_ticks(first.yaxis)
    style.year_ticks(first, 6)
    figure.legend(
        *first.get_legend_handles_labels(), loc="upper left", bbox_to_anchor=(0.075, 1), ncols=4
    )
    return figure


def draw_fan(axes: Axes, path: list[Row], colour: str) -> None:
    years = [path[0].origin, *(row.year for row in path)]

    def from_origin(column: str) -> list[float]:
        values = (getattr(row, f"{column}_real_usd_per_w") for row in path)
        return [path[0].origin_price_real_usd_per_w, *values]

    axes.plot(years, from_origin("median"), color=colour, label="Median forecast")
    for level, alpha in ((50, 0.3), (90, 0.14)):
        low, high = from_origin(f"low_{level}"), from_origin(f"high_{level}")
        axes.fill_between(years, low, high, color=colour, alpha=alpha, lw=0, label=f"{level}% band")
