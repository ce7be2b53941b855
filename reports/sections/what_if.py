"""What if the assumptions were others? The page only looks up what the warehouse worked out."""

from dataclasses import dataclass, replace
from functools import partial

from reports.charts.bars import Bar, bars
from reports.edition import Edition
from reports.rows import Record
from reports.sections.section import Section, grouped
from reports.sections.this_month import latest_month
from reports.wording import number, rate

_CAPITAL = "from results.capital_what_ifs order by cost_of_capital, utilisation"
_MATERIALS = "from results.material_what_ifs order by material, price_usd"
_PER = {"silicon": "kg", "silver": "ounce"}


class CapitalCase(Record):
    """A row of `results.capital_what_ifs`."""

    is_assumed: bool
    esp_export_usd_per_w: float
    accounts_gap: float


class MaterialCase(Record):
    """A row of `results.material_what_ifs`."""

    is_assumed: bool
    price_usd: float
    esp_export_change_usd_per_w: float


@dataclass(frozen=True)
class Lever:
    """An assumption's settings, with the sustainable price at each."""

    name: str
    title: str
    labels: list[str]
    prices: list[float]
    start: int
    turns_at: str | None = None


def section(edition: Edition) -> Section | None:
    month, cells = latest_month(edition), edition.rows(CapitalCase, _CAPITAL)
    if not (month and cells):
        return None
    (assumed,) = (cell for cell in cells if cell.is_assumed)
    by_rate = grouped(cells, "cost_of_capital")
    materials = grouped(edition.rows(MaterialCase, _MATERIALS), "material")
    levers = [
        _of_capital("cost_of_capital", "Cost of capital", cells, assumed, "utilisation"),
        _of_capital("utilisation", "Utilisation", cells, assumed, "cost_of_capital"),
        *(_of_material(edition.currency, name, rows, assumed) for name, rows in materials.items()),
    ]
    spot = None if month.gap is None else month.spot_usd_per_w
    levers = [_with_turning_point(lever, spot) for lever in levers]
    values = {
        "capital": [
            [[cell.esp_export_usd_per_w, cell.accounts_gap] for cell in row]
            for row in by_rate.values()
        ],
        **{
            name: [row.esp_export_change_usd_per_w for row in rows]
            for name, rows in materials.items()
        },
        "labels": {lever.name: lever.labels for lever in levers},
        "spot": spot,
    }
    chart = bars(
        _ends(levers), "Change in ESP", edition.per_watt(), partial(number, decimals=3, signed=True)
    )
    context = {"month": month, "assumed": assumed, "levers": levers, "values": values}
    return Section("what_if", "What if you assume otherwise?", context | {"chart": chart})


def _ends(levers: list[Lever]) -> list[Bar]:
    """Give the move in the ESP at each end of each range, unless the report assumes that end."""
    return [
        Bar(f"{lever.title} at {lever.labels[end]}", lever.prices[end] - lever.prices[lever.start])
        for lever in levers
        for end in (0, len(lever.prices) - 1)
        if end != lever.start
    ]


def _of_capital(
    name: str, title: str, cells: list[CapitalCase], assumed: CapitalCase, held: str
) -> Lever:
    rows = [cell for cell in cells if getattr(cell, held) == getattr(assumed, held)]
    return Lever(
        name=name,
        title=title,
        labels=[rate(getattr(row, name)) for row in rows],
        prices=[row.esp_export_usd_per_w for row in rows],
        start=rows.index(assumed),
    )


def _of_material(currency: str, name: str, rows: list[MaterialCase], assumed: CapitalCase) -> Lever:
    unit = f"{currency}/{_PER[name]}"
    return Lever(
        name=name,
        title=name.capitalize(),
        labels=[f"{number(row.price_usd, int(row.price_usd < 20))} {unit}" for row in rows],
        prices=[assumed.esp_export_usd_per_w + row.esp_export_change_usd_per_w for row in rows],
        start=[row.is_assumed for row in rows].index(True),
    )


def _with_turning_point(lever: Lever, spot: float | None) -> Lever:
    """Find the nearest setting that takes the ESP to the other side of the spot price."""
    sides = [bool(spot and price > spot) for price in lever.prices]
    if not (turned := [at for at, side in enumerate(sides) if side != sides[lever.start]]):
        return lever
    return replace(lever, turns_at=lever.labels[min(turned, key=lambda at: abs(at - lever.start))])
