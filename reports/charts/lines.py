"""Lines and bands over time, drawn with their gaps and recorded for hovering."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from matplotlib.axes import Axes

from reports import wording
from reports.charts import layout, style
from reports.charts.svg import mark_line
from reports.wording import per_watt
from warehouse.queries import Row


def price_line(
    axes: Axes, currency: str, rows: Sequence[Row], column: str, name: str, **look: Any
) -> float:
    """Draw a real price by year or by quarter, and return its last value."""
    times, prices = [layout.when(row) for row in rows], [getattr(row, column) for row in rows]
    step = layout.YEARS_IN[getattr(rows[0], "grain", "year")]
    axes.plot(*layout.broken_at_gaps(times, prices, step), label=name, **look)
    names = (
        getattr(row, "period_name", None)
        or wording.period_name(str(getattr(row, "period", row.year)))
        for row in rows
    )
    places = zip(times, prices, strict=True)
    mark_line(axes, name, per_watt(currency, rows[0].base_year), zip(names, places, strict=True))
    return float(prices[-1])


def price_band(
    axes: Axes,
    currency: str,
    rows: Sequence[Row],
    columns: tuple[str, str],
    name: str,
    colour: str,
    alpha: float,
) -> None:
    years = [row.year for row in rows]
    low, high = ([getattr(row, column) for row in rows] for column in columns)
    axes.fill_between(years, low, high, color=colour, alpha=alpha, lw=0)
    for end, prices in {"low": low, "high": high}.items():
        places = zip(years, prices, strict=True)
        unit = per_watt(currency, rows[0].base_year)
        mark_line(axes, f"{name}, {end}", unit, zip(years, places, strict=True))


def material_floor(axes: Axes, currency: str, floor: Row) -> None:
    """Mark what the silicon and silver in a watt cost at their latest prices."""
    bill, name = floor.bill_real_usd_per_w, f"Silicon and silver in {floor.period[:4]}"
    axes.axhline(bill, color=style.GREEN, lw=1, ls=":")
    axes.annotate(
        f"{name}, {wording.price(bill)}",
        (0.01, bill),
        (0, 3),
        xycoords=("axes fraction", "data"),
        textcoords="offset points",
        color=style.GREEN,
    )
    place = (floor.year, bill)
    mark_line(
        axes,
        name,
        per_watt(currency, floor.base_year),
        [(wording.period_name(floor.period), place)],
    )


def mark_this_year(axes: Axes, path: Sequence[Row], today: date) -> None:
    """Mark the report's year on a path by year, if some of the path has passed."""
    if path[0].year < today.year:
        axes.axvline(today.year, color=style.GREY, lw=0.7)
        across = axes.get_xaxis_transform()
        axes.text(today.year, 0.99, " Now", transform=across, color=style.GREY, va="top")


def from_origin(forecasts: Sequence[Row]) -> list[Row]:
    """A forecast's rows, after one for the price that it starts from."""
    first = forecasts[0]
    prices = [column for column in vars(first) if column.endswith("_real_usd_per_w")]
    start = dict.fromkeys(prices, first.origin_price_real_usd_per_w)
    return [Row(**vars(first) | start | {"year": first.origin}), *forecasts]
