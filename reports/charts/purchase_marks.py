"""The user's own purchases, as marks on a chart of prices by month."""

from collections.abc import Sequence
from datetime import date

from matplotlib.axes import Axes

from reports import wording
from reports.charts import style
from reports.charts.svg import mark
from reports.rows import Record


class PurchaseMark(Record):
    """A month's orders, weighted by volume."""

    period: str
    start_date: date
    is_fob: bool
    """Whether the price is on export terms. If not, it is as paid."""
    price: float


def draw_purchases(axes: Axes, marks: Sequence[PurchaseMark], currency: str) -> None:
    for is_fob, name in ((True, "Your purchases, FOB"), (False, "Your purchases, as paid")):
        if not (own := [each for each in marks if each.is_fob == is_fob]):
            continue
        times = [each.start_date.year + (each.start_date.month - 0.5) / 12 for each in own]
        face = style.RED if is_fob else "white"
        prices = [each.price for each in own]
        axes.plot(times, prices, "D", ms=3.6, mec=style.RED, mfc=face, label=name, zorder=5)
        for time, each in zip(times, own, strict=True):
            month = wording.period_name(each.period)
            mark(axes, (time, each.price), name, month, each.price, wording.per_watt(currency))
    if marks:
        axes.legend(loc="lower left", frameon=False, handletextpad=0, borderaxespad=0.2)
