"""Is an offer fair? The page's form does what `pvcost quote` does, on the same figures."""

from dataclasses import asdict

from reports.charts import style
from reports.charts.bars import Bar, bars
from reports.edition import Edition
from reports.sections.section import Section
from reports.wording import price
from warehouse.history.markets import MOST_TIMES_OFF, Market, latest_rates, read_market


def section(edition: Edition) -> Section | None:
    shown = read_market(edition.connection, "export")
    if not (shown.costs and shown.spot):
        return None
    rows = [
        Bar("Cash cost", shown.costs.cash_cost, style.GREEN),
        Bar("Spot price", shown.spot.price, style.INK),
        Bar("Sustainable price", shown.costs.esp),
    ]
    dollars, this_month = edition.in_dollars, f"{edition.day:%Y-%m}"
    values = {
        "export": _from(this_month, read_market(dollars, "export")),
        "home": _from(this_month, read_market(dollars, "home")),
        "rates": {code: asdict(rate) for code, rate in latest_rates(dollars).items()},
        "most_times_off": MOST_TIMES_OFF,
    }
    context = {
        "costs": shown.costs,
        "spot": shown.spot,
        "chart": bars(
            sorted(rows, key=lambda bar: bar.value), "Free on board", edition.per_watt(), price
        ),
        "values": values,
    }
    return Section("offer", "Is your offer fair, and should you wait?", context)


def _from(first_month: str, market: Market) -> dict[str, object]:
    """Give a market's figures for the form, without the months that have passed."""
    months = [
        asdict(month)
        | {"hindcasts": [[round(each, 6) for each in past.values()] for past in month.hindcasts]}
        for month in market.months
        if month.period >= first_month
    ]
    return asdict(market) | {"months": months}
