"""The makers in order of cost: as wide as their sales, and as high as their ESP."""

import textwrap
from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from reports import wording
from reports.charts import layout, style
from reports.charts.cost_stack import LAYERS
from reports.charts.svg import chart, mark
from reports.rows import Accounts, FirmAccounts
from reports.wording import per_watt

_NARROWEST_NAMED = 0.045


@chart
def supply_curve(
    sheet: layout.Sheet, firms: Sequence[FirmAccounts], industry: Accounts, currency: str
) -> Figure:
    figure = sheet.new_figure(3.0, right=1.3, top=0.1, bottom=0.45)
    axes, labels = figure.add_subplot(xmargin=0), []
    firms = sorted(firms, key=lambda firm: firm.esp_usd_per_w)
    widths = np.array([firm.shipments_me_mw / 1000 for firm in firms])
    centres, floor = widths.cumsum() - widths / 2, np.zeros(len(firms))
    for part, name, colour in LAYERS:
        heights = np.array([getattr(firm, f"{part}_usd_per_w") for firm in firms])
        axes.bar(centres, heights, widths, bottom=floor, color=colour, ec="white", lw=0.8)
        middles = floor + heights / 2
        for firm, centre, middle, height in zip(firms, centres, middles, heights, strict=True):
            mark(axes, (centre, middle), name, firm.name, height, per_watt(currency))
        labels.append((middles[-1], name, style.READABLE.get(colour, colour)))
        floor += heights
    for firm, centre, width in zip(firms, centres, widths, strict=True):
        mark(axes, (centre, 0), "Sold", firm.name, width, "GW")
        mark(
            axes,
            (centre, firm.asp_usd_per_w),
            "ASP",
            firm.name,
            firm.asp_usd_per_w,
            per_watt(currency),
        )
        if width > _NARROWEST_NAMED * widths.sum():
            name = textwrap.shorten(firm.name, 22, placeholder="…")
            look = {"rotation": 90, "ha": "center", "va": "bottom", "color": "white"}
            axes.annotate(name, (centre, 0), (0, 4), textcoords="offset points", **look)  # type: ignore[arg-type]
    prices = [firm.asp_usd_per_w for firm in firms]
    axes.plot(centres, prices, "o", color=style.INK, mfc="white", ms=4.5)
    axes.axhline(price := industry.asp_usd_per_w, color=style.INK)
    axes.set(xlabel="Gigawatts sold", ylabel=f"{currency} per watt")
    sheet.label_at_right(
        axes, [*labels, (price, f"Average price {wording.price(price)}", style.INK)]
    )
    return figure
