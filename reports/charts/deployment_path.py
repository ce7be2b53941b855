"""World capacity so far and on its central path, and its yearly additions beside outlooks."""

from datetime import date

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from reports.charts import layout, style
from reports.charts.lines import mark_this_year
from reports.charts.svg import chart, mark, mark_line
from reports.rows import Record

_MW_PER_GW, _MW_PER_TW = 1e3, 1e6


class Capacity(Record):
    """The world's capacity at the end of a year."""

    year: int
    cumulative_capacity_mw: float


class PastCapacity(Capacity):
    """A capacity that is on record."""

    source_id: str


class FutureCapacity(Capacity):
    """A row of `results.deployment`."""

    capacity_low_90_mw: float | None


class Outlook(Record):
    """A published outlook for a year's additions, in MW."""

    year: int
    published: float
    definition: str
    source_id: str


@chart
def deployment_path(
    sheet: layout.Sheet,
    past: list[PastCapacity],
    path: list[FutureCapacity],
    outlooks: list[Outlook],
    today: date,
) -> Figure:
    figure, (total, added) = sheet.side_by_side(2, 2.3)
    total.set_title("Cumulative capacity, TW")
    _draw(total, past, path, "cumulative_capacity_mw", _MW_PER_TW, "TW")
    if path[0].capacity_low_90_mw:
        _draw_band(total, past[-1], path)
    added.set_title("Added in the year, GW")
    _draw(added, past, path, "additions_mw", _MW_PER_GW, "GW")
    for outlook in outlooks:
        place = outlook.year, outlook.published / _MW_PER_GW
        added.plot(*place, "D", color=style.RED, ms=3, mfc="none")
        mark(added, place, f"Outlook: {outlook.definition}", outlook.year, place[1], "GW")
    if outlooks:
        added.text(0.03, 0.88, "◇ Published outlooks", color=style.RED, transform=added.transAxes)
    for panel in (total, added):
        mark_this_year(panel, path[0].year, today)
        panel.set_ylim(bottom=0)
        sheet.year_ticks(panel, 5)
    return figure


def _draw(
    axes: Axes,
    past: list[PastCapacity],
    path: list[FutureCapacity],
    column: str,
    scale: float,
    unit: str,
) -> None:
    recorded, central = (
        [(row.year, getattr(row, column) / scale) for row in rows if getattr(row, column)]
        for rows in (past, path)
    )
    axes.plot(*zip(*recorded, strict=True), "o-", color=style.INK, ms=2.5)
    axes.plot(*zip(*recorded[-1:], *central, strict=True), "--", color=style.BLUE)
    for name, places in {"On record": recorded, "Central path": central}.items():
        mark_line(axes, name, unit, ((place[0], place) for place in places))


def _draw_band(axes: Axes, last: Capacity, path: list[FutureCapacity]) -> None:
    years, ends = [last.year, *(row.year for row in path)], []
    for end in ("low", "high"):
        future = [getattr(row, f"capacity_{end}_90_mw") / _MW_PER_TW for row in path]
        ends.append([last.cumulative_capacity_mw / _MW_PER_TW, *future])
        places = zip(years[1:], future, strict=True)
        mark_line(axes, f"90% band, {end}", "TW", ((place[0], place) for place in places))
    axes.fill_between(years, ends[0], ends[1], color=style.BLUE, alpha=0.16, lw=0)
    axes.text(0.03, 0.88, "Central path, 90% band", color=style.BLUE, transform=axes.transAxes)
