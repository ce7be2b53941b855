"""What should a module cost this month?"""

from functools import partial

from reports.charts import style
from reports.charts.bars import Bar, bars
from reports.edition import Edition
from reports.rows import MonthlyCost, Record
from reports.sections.section import Section, publishers
from reports.wording import in_words, number, period_name

_COSTS = """
    select costs.*, firms, accounts.esp_usd_per_w as accounts_esp_usd_per_w,
        polysilicon_usd_per_kg, polysilicon_period, silver_usd_per_troy_oz, silver_period
    from results.monthly_costs as costs
    join mart.material_bills using (period)
    join mart.asp_vs_esp as accounts on accounts.period = accounts_period
"""
_RECORD = """
    select count(*) as years, min(year) as first_year, max(year) as last_year,
        avg(abs(carried_usd_per_w / esp_usd_per_w - 1)) as carried,
        avg(abs(learning_only_usd_per_w / esp_usd_per_w - 1)) as learning_only,
        avg(abs(no_change_usd_per_w / esp_usd_per_w - 1)) as no_change
    from results.monthly_cost_record having years > 0
"""
# The makers' own markets come first, and then those with the latest prices.
_MARKETS = """
    select markets.*, accounts_period
    from results.market_prices as markets
    left join results.monthly_costs using (period)
    order by region is distinct from spot_region, markets.gap is null, period desc, region,
        series desc
"""
_MOST_MARKETS = 8
_PARTS = {
    "export_tax": "Export tax",
    "silver": "Silver",
    "silicon": "Silicon",
    "currency": "The makers' currency",
    "learning": "Learning",
    "rest": "The rest, such as margin",
}


class CarriedCost(MonthlyCost):
    """A month's costs, with the count of makers whose accounts they are carried from."""

    firms: int


class MarketPrice(Record):
    """A row of `results.market_prices`."""

    region: str
    period: str
    source_id: str
    terms: str | None
    accounts_period: str | None
    gap: float | None


def latest_month(edition: Edition) -> CarriedCost | None:
    return edition.row(CarriedCost, f"{_COSTS} where costs.is_headline")


def carried_to_today(edition: Edition, latest: MonthlyCost) -> CarriedCost | None:
    """Give the costs of the report's month, if that is later and they are carried so far."""
    month = f"{edition.day:%Y-%m}"
    query = f"{_COSTS} where costs.period = ? and costs.period > ?"
    return edition.row(CarriedCost, query, month, latest.period)


def market_prices(edition: Edition) -> list[MarketPrice]:
    return edition.rows(MarketPrice, _MARKETS)


def section(edition: Edition) -> Section | None:
    if not (month := latest_month(edition)):
        return None
    stale = [
        flag.removesuffix("_carried") for flag in month.flags.split(", ") if "_carried" in flag
    ]
    markets = market_prices(edition)
    shown = markets[:_MOST_MARKETS]
    context: dict[str, object] = {
        "markets": shown,
        "more_markets": len(markets) - len(shown),
        "publishers": publishers(edition, (row.source_id for row in shown)),
        "month": month,
        "today": carried_to_today(edition, month),
        "record": edition.row(Record, _RECORD),
        "stale": [in_words(name) for name in stale],
        "chart": None,
    }
    if month.spot_move_usd_per_w is not None:
        moves = {name: getattr(month, f"from_{part}_usd_per_w") for part, name in _PARTS.items()}
        costs = {name: move for name, move in moves.items() if name != _PARTS["rest"]}
        leading = max(costs, key=lambda name: costs[name] * month.spot_move_usd_per_w)
        context["largest"] = leading, costs[leading]
        rows = [Bar(name, move) for name, move in moves.items()]
        rows.append(Bar("The whole move", month.spot_move_usd_per_w, style.INK))
        context["chart"] = bars(
            rows, "Move", edition.per_watt(), partial(number, decimals=3, signed=True)
        )
    is_current = context["today"] or month.period == f"{edition.day:%Y-%m}"
    when = "cost this month" if is_current else f"have cost in {period_name(month.period)}"
    return Section("this_month", f"What should a module {when}?", context)
