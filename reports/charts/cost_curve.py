"""Each firm's real core cost against experience, with the common slope."""

import numpy as np
from matplotlib.figure import Figure

from reports import wording
from reports.charts import layout, style
from reports.charts.svg import chart, mark_line
from reports.rows import LearningRate, Record
from reports.wording import per_watt

_COLOURS = (style.BLUE, style.RED, style.GREEN, style.PURPLE, style.ORANGE, style.SKY, style.GREY)
_EXPERIENCE = {"world": "Cumulative world capacity", "sample": "Cumulative output of these firms"}


class CostPoint(Record):
    """A row of `mart.cost_panel`, with the firm's name."""

    name: str
    period: str
    base_year: int
    experience_mw: float
    core_cost_real_usd_per_w: float


class CostCurve(LearningRate):
    """A row of `results.cost_curves`."""

    grain: str
    experience_basis: str
    specification: int
    is_headline: bool


@chart
def cost_curve(
    sheet: layout.Sheet, firms: list[list[CostPoint]], curve: CostCurve, currency: str
) -> Figure:
    figure = sheet.new_figure(2.9, right=0.25, top=0.1, bottom=0.5)
    axes = figure.add_subplot(xscale="log", yscale="log")
    everyone = [row for rows in firms for row in rows]
    base_year, are_named = everyone[0].base_year, len(firms) <= len(_COLOURS)
    for position, rows in enumerate(firms):
        colour = _COLOURS[position] if are_named else style.SKY
        places = [(row.experience_mw / 1000, row.core_cost_real_usd_per_w) for row in rows]
        axes.plot(*np.transpose(places), "o", color=colour, ms=3.5 if are_named else 2)
        at = (
            f"{wording.period_name(row.period)} at {row.experience_mw / 1000:.6g} GW"
            for row in rows
        )
        mark_line(axes, rows[0].name, per_watt(currency, base_year), zip(at, places, strict=True))
        if are_named:
            place, ink = (0.99, 0.93 - 0.075 * position), style.READABLE.get(colour, colour)
            axes.annotate(
                f"{rows[0].name} ●", place, xycoords="axes fraction", ha="right", color=ink
            )
    x, y = np.log([(row.experience_mw / 1000, row.core_cost_real_usd_per_w) for row in everyone]).T
    ends = np.array([x.min(), x.max()])
    axes.plot(np.exp(ends), np.exp(y.mean() + curve.slope * (ends - x.mean())), c=style.INK, lw=1)
    axes.set_xlabel(f"{_EXPERIENCE[curve.experience_basis]}, GW, log scale")
    axes.set_ylabel(layout.price_label(currency, base_year, log=True))
    layout.plain_log_ticks(axes.xaxis)
    layout.plain_log_ticks(axes.yaxis)
    return figure
