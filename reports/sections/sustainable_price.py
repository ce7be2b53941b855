"""Is the selling price above or below the price that sustains the makers?"""

from reports.charts.cost_stack import cost_stack
from reports.report import Finding
from reports.sections.section import Section, grouped, leading_grain
from reports.wording import (
    above_or_below,
    counted,
    listed,
    number,
    p_value,
    period_name,
    price,
    span,
)
from warehouse.queries import Connection, Row, fetch_row, fetch_rows

_QUESTION = "Do prices cover what modules cost to make?"
_PERIODS = """
    select asp_vs_esp.*, market_asp_usd_per_w, p_value, verdict, significance_level
    from mart.asp_vs_esp
    join mart.market_asp using (period)
    join results.equilibrium_tests using (period)
    where weighting = 'shipments'
    order by period
"""
_VERDICTS = {
    "too few firms": "That is too few firms to test the gap.",
    "consistent": "The gap is within what the differences between firms allow.",
    **dict.fromkeys(["below", "above"], "The gap is statistically significant."),
}
_TURNING = "from results.esp_sensitivity where period = ? and gap * ? < 0"
_THIN_SHARE = 0.25
_LATEST_SPOT = """
    with latest as (
        select arg_max(coalesce(as_of, started_at), run_id) as reported_at from meta.runs
    )
    select *, date_diff('month', start_date, (select reported_at from latest))
        as months_old
    from mart.prices
    where series = 'module_price' and region = 'China' and grain = 'month' and value_usd > 0
    order by period desc limit 1
"""


def section(connection: Connection) -> Section:
    periods = fetch_rows(connection, _PERIODS)
    by_grain = grouped(periods, "grain")
    charts = {
        grain: cost_stack(in_real_terms)
        for grain, rows in by_grain.items()
        if (in_real_terms := [row for row in rows if row.base_year])
    }
    if periods:
        leading = leading_grain(connection)
        others = [rows[-1] for grain, rows in by_grain.items() if grain != leading]
        finding = _finding(connection, by_grain[leading], others)
    else:
        reason = "No maker that counts in the industry figure has complete accounts."
        finding = Finding(_QUESTION, f"This cannot be said. {reason}")
    context = {"by_grain": by_grain, "charts": charts}
    return Section("sustainable_price", _QUESTION, context, finding)


def _finding(connection: Connection, periods: list[Row], other_grains: list[Row]) -> Finding:
    latest = periods[-1]
    names = fetch_rows(
        connection,
        """
        select name from mart.firm_costs join mart.firms using (firm, in_industry)
        where in_industry and period = ? order by shipments_me_mw desc
        """,
        latest.period,
    )
    answer = (
        f"In {period_name(latest.period)}, modules sold for {price(latest.asp_usd_per_w)} USD/W, "
        f"{above_or_below(latest.gap)} the sustainable price of {price(latest.esp_usd_per_w)} "
        f"USD/W. This rests on {counted(latest.firms, 'firm')}: "
        f"{listed([row.name for row in names], most=4)}."
    )
    details = [_VERDICTS[latest.verdict]]
    if fetch_row(connection, _TURNING, latest.period, latest.gap):
        details.append("A change of one assumption can reverse its sign.")
    if len(periods) > 1 and latest.shipments_me_mw < _THIN_SHARE * periods[-2].shipments_me_mw:
        details.append(_thinner_than(periods[-2], latest))
    details += [
        f"By {row.grain}, the latest is {period_name(row.period)}, with prices "
        f"{above_or_below(row.gap)} the sustainable price ({counted(row.firms, 'firm')})."
        for row in other_grains
    ]
    if len(periods) > 1:
        details.append(_record(periods))
    if spot := fetch_row(connection, _LATEST_SPOT):
        age = f", {counted(spot.months_old, 'month')} ago" if spot.months_old > 3 else ""
        details.append(
            f"The latest Chinese spot price on record is {spot.value_usd:.2f} USD/W, for "
            f"{period_name(spot.period)}{age}."
        )
    return Finding(_QUESTION, answer, tuple(details))


def _thinner_than(before: Row, latest: Row) -> str:
    return (
        f"It may not speak for the industry: it covers {number(latest.shipments_me_mw)} MW, "
        f"against {number(before.shipments_me_mw)} MW in {period_name(before.period)}, when "
        f"prices were {above_or_below(before.gap)} the sustainable price."
    )


def _record(periods: list[Row]) -> str:
    widest = max(periods, key=lambda row: abs(row.gap))
    sizes = [row.firms for row in periods]
    sample = "one firm" if max(sizes) == 1 else f"{span(min(sizes), max(sizes))} firms"
    return (
        f"Prices fell short in {sum(row.gap < 0 for row in periods) or 'none'} of {len(periods)} "
        f"{widest.grain}s from {period_name(periods[0].period)} to "
        f"{period_name(periods[-1].period)} ({sample} in each). The widest gap was in "
        f"{period_name(widest.period)}, with prices {above_or_below(widest.gap)} the sustainable "
        f"price ({counted(widest.firms, 'firm')}{_p_value(widest)})."
    )


def _p_value(period: Row) -> str:
    return "" if period.p_value is None else f"; p {p_value(period.p_value, '= ')}"
