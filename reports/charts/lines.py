"""Lines and bands over time, drawn with their gaps and recorded for hovering."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from matplotlib.axes import Axes

from reports import wording
from reports.charts import layout, style
from reports.charts.svg import mark_line
from reports.rows import Accounts, FirmAccounts, Forecast, MaterialFloor, Yearly
from reports.wording import per_watt


def price_line(
    axes: Axes,
    currency: str,
    rows: Sequence[Yearly | Accounts],
    column: str,
    name: str,
    **look: Any,
) -> float:
    """Draw a real price by year or by quarter, and return its last value."""
    times, prices = [layout.when(row) for row in rows], [getattr(row, column) for row in rows]
    step = layout.YEARS_IN[rows[0].grain] if isinstance(rows[0], Accounts) else 1
    axes.plot(*layout.broken_at_gaps(times, prices, step), label=name, **look)
    names = map(_period_name, rows)
    places = zip(times, prices, strict=True)
    mark_line(axes, name, per_watt(currency, rows[0].base_year), zip(names, places, strict=True))
    return float(prices[-1])


def _period_name(row: Yearly | Accounts) -> str:
    if isinstance(row, FirmAccounts):
        return row.period_name
    return wording.period_name(row.period) if isinstance(row, Accounts) else str(row.year)


def price_band(
    axes: Axes,
    currency: str,
    rows: Sequence[Yearly],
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


def material_floor(axes: Axes, currency: str, floor: MaterialFloor) -> None:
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


def mark_this_year(axes: Axes, first_year: int, today: date) -> None:
    """Mark the report's year on a path by year, if some of the path has passed."""
    if first_year < today.year:
        axes.axvline(today.year, color=style.GREY, lw=0.7)
        across = axes.get_xaxis_transform()
        axes.text(today.year, 0.99, " Now", transform=across, color=style.GREY, va="top")


def from_origin(forecasts: Sequence[Forecast]) -> list[Forecast]:
    """A forecast's rows, after one for the price that it starts from."""
    first = forecasts[0]
    prices = [column for column in vars(first) if column.endswith("_real_usd_per_w")]
    start: dict[str, Any] = dict.fromkeys(prices, first.origin_price_real_usd_per_w)
    start["year"] = first.origin
    return [Forecast(**vars(first) | start), *forecasts]
