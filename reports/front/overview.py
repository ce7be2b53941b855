"""The chart on page one: the last four years and the next two, by month."""

from dataclasses import dataclass

from reports.charts.months import months
from reports.charts.svg import Chart
from reports.edition import Edition
from reports.rows import MonthlyCost, SpotPrice
from reports.sections.next_months import is_old, module_forecast, spot_prices
from reports.sections.section import publishers
from reports.wording import benchmark_name, period_name

_COSTS = "from results.monthly_costs where start_date between ? and ? order by period"


@dataclass(frozen=True)
class Overview:
    title: str
    chart: Chart
    publishers: list[str]
    projected_from: str | None
    """The accounts from which the last months' costs are carried."""
    looks_ahead: bool


def overview(edition: Edition) -> Overview | None:
    prices, forecast = spot_prices(edition), module_forecast(edition)
    if not prices:
        return None
    end = (forecast or prices)[-1].start_date

    costs = edition.rows(MonthlyCost, _COSTS, prices[0].start_date, end)
    sources = publishers(edition, (row.source_id for row in prices))
    return Overview(
        _title(prices, costs, is_current=not is_old(prices[-1], edition.day)),
        months(prices, costs, forecast, edition.currency),
        sources + ["company accounts"] * bool(costs),
        costs[-1].accounts_period if costs else None,
        looks_ahead=bool(forecast),
    )


def _is_short(month: MonthlyCost) -> bool:
    return month.gap is not None and month.gap < 0


def _title(prices: list[SpotPrice], costs: list[MonthlyCost], is_current: bool) -> str:
    name = benchmark_name(prices[-1].region)
    compared = [row for row in costs if row.gap is not None]
    if not compared:
        return f"The {name} since {period_name(prices[0].period)}"
    since, is_below = compared[-1], _is_short(compared[-1])
    for row in reversed(compared):
        if _is_short(row) != is_below:
            break
        since = row
    side = "below" if is_below else "above"
    if not is_current:
        months = f"{period_name(since.period)} to {period_name(compared[-1].period)}"
        return f"The {name} was {side} the sustainable export price from {months}"
    return (
        f"The {name} has been {side} the sustainable export price since "
        f"{'at least ' * (since is compared[0] and len(compared) > 1)}{period_name(since.period)}"
    )
