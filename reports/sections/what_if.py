"""What if the assumptions were others? The page only looks up what the warehouse worked out."""

from reports.edition import Edition
from reports.sections.section import Section, grouped
from reports.sections.this_month import latest_month
from reports.wording import number, rate
from warehouse.queries import Row, fetch_rows

_CAPITAL = "from results.capital_what_ifs order by cost_of_capital, utilisation"
_MATERIALS = "from results.material_what_ifs order by material, price_usd"
_PER = {"silicon": "kg", "silver": "ounce"}


def section(edition: Edition) -> Section | None:
    month, cells = latest_month(edition), fetch_rows(edition.connection, _CAPITAL)
    if not (month and cells):
        return None
    (assumed,) = (cell for cell in cells if cell.is_assumed)
    by_rate = grouped(cells, "cost_of_capital")
    materials = grouped(fetch_rows(edition.connection, _MATERIALS), "material")
    levers = [
        _of_capital("cost_of_capital", "Cost of capital", cells, assumed, "utilisation"),
        _of_capital("utilisation", "Utilisation", cells, assumed, "cost_of_capital"),
        *(_of_material(edition, name, rows, assumed) for name, rows in materials.items()),
    ]
    spot = None if month.gap is None else month.spot_usd_per_w
    for lever in levers:
        lever.turns_at = _turning_point(lever, spot)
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
    context = {"month": month, "assumed": assumed, "levers": levers, "values": values}
    return Section("what_if", "What if you assume otherwise?", context)


def _of_capital(name: str, title: str, cells: list[Row], assumed: Row, held: str) -> Row:
    rows = [cell for cell in cells if getattr(cell, held) == getattr(assumed, held)]
    labels = [rate(getattr(row, name)) for row in rows]
    return _lever(name, title, rows, labels, [row.esp_export_usd_per_w for row in rows])


def _of_material(edition: Edition, name: str, rows: list[Row], assumed: Row) -> Row:
    labels = [
        f"{number(row.price_usd, int(row.price_usd < 20))} {edition.currency}/{_PER[name]}"
        for row in rows
    ]
    prices = [assumed.esp_export_usd_per_w + row.esp_export_change_usd_per_w for row in rows]
    return _lever(name, name.capitalize(), rows, labels, prices)


def _lever(name: str, title: str, rows: list[Row], labels: list[str], prices: list[float]) -> Row:
    start = next(at for at, row in enumerate(rows) if row.is_assumed)
    return Row(name=name, title=title, labels=labels, prices=prices, start=start)


def _turning_point(lever: Row, spot: float | None) -> str | None:
    """The nearest setting that takes the ESP to the other side of the spot price."""
    sides = [bool(spot and price > spot) for price in lever.prices]
    turned = [at for at, side in enumerate(sides) if side != sides[lever.start]]
    return lever.labels[min(turned, key=lambda at: abs(at - lever.start))] if turned else None
