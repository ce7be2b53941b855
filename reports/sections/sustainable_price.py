"""Is the selling price above or below the price that sustains the makers?"""

from reports.charts.cost_stack import cost_stack
from reports.report import Finding
from reports.sections.section import Section, grouped, leading_grain
from reports.wording import (
    above_or_below,
    counted,
    grain_name,
    listed,
    number,
    p_value,
    period_name,
    price,
    sentence_case,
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
    "too few firms": "That is too few firms to test the gap",
    "consistent": "The gap is within what the differences between firms allow",
    **dict.fromkeys(["below", "above"], "The gap is statistically significant"),
}
_MAKERS = """
    select name from staging.industry_firms join mart.firms using (firm)
    where period = ? order by shipments_me_mw desc
"""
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
        finding = _finding(connection, periods)
    else:
        reason = "No maker that counts in the industry figure has complete accounts."
        finding = Finding(_QUESTION, f"This cannot be said. {reason}")
    in_order = dict(sorted(by_grain.items(), key=lambda item: item[0] != leading_grain(connection)))
    context = {"by_grain": in_order, "charts": charts}
    return Section("sustainable_price", _QUESTION, context, finding)


def _finding(connection: Connection, periods: list[Row]) -> Finding:
    (headline,) = (row for row in periods if row.is_headline)
    record = [row for row in periods if row.grain == headline.grain and not row.is_early_reading]
    names = [row.name for row in fetch_rows(connection, _MAKERS, headline.period)]
    answer = (
        f"In {period_name(headline.period)}, {counted(headline.firms, 'maker')} sold "
        f"{_watts(headline)} at {price(headline.asp_usd_per_w)} USD/W, "
        f"{above_or_below(headline.gap)} the sustainable price of "
        f"{price(headline.esp_usd_per_w)} USD/W. {_verdict(headline)}"
    )
    details = [f"{'It is' if headline.firms == 1 else 'They are'} {listed(names)}."]
    if headline.fiscal_firms:
        fiscal = counted(headline.fiscal_firms, "is counted by its", "are counted by their")
        details.append(f"{sentence_case(fiscal)} fiscal {grain_name(headline.grain)}.")
    if fetch_row(connection, _TURNING, headline.period, headline.gap):
        details.append("A change of one assumption can reverse the gap's sign.")
    if len(record) > 1 and headline.shipments_me_mw < _THIN_SHARE * record[-2].shipments_me_mw:
        details.append(_thinner_than(record[-2], headline))
    if early := [row for row in periods if row.is_early_reading]:
        latest = max(early, key=lambda row: (row.end_date, row.firms))
        details.append(
            f"An early reading for {period_name(latest.period)}, from "
            f"{counted(latest.firms, 'firm')}, has prices {above_or_below(latest.gap)} the ESP."
        )
    if len(record) > 1:
        details.append(_record(record))
    if spot := fetch_row(connection, _LATEST_SPOT):
        age = f", {counted(spot.months_old, 'month')} ago" if spot.months_old > 3 else ""
        details.append(
            f"The latest Chinese spot price on record is {price(spot.value_usd)} USD/W, for "
            f"{period_name(spot.period)}{age}."
        )
    return Finding(_QUESTION, answer, tuple(details))


def _watts(period: Row) -> str:
    sold = period.shipments_me_mw
    return f"{number(sold)} MW" if sold < 10_000 else f"{number(sold / 1000)} GW"


def _verdict(period: Row) -> str:
    if period.p_value is None:
        return f"{_VERDICTS[period.verdict]}."
    return f"{_VERDICTS[period.verdict]} (p {p_value(period.p_value, '= ')})."


def _thinner_than(before: Row, latest: Row) -> str:
    return (
        f"It may not speak for the industry: it covers {_watts(latest)}, "
        f"against {_watts(before)} in {period_name(before.period)}, when "
        f"prices were {above_or_below(before.gap)} the sustainable price."
    )


def _record(periods: list[Row]) -> str:
    widest = max(periods, key=lambda row: abs(row.gap))
    sizes = [row.firms for row in periods]
    sample = "one firm" if max(sizes) == 1 else f"{span(min(sizes), max(sizes))} firms"
    return (
        f"Prices fell short in {sum(row.gap < 0 for row in periods) or 'none'} of {len(periods)} "
        f"{grain_name(widest.grain)}s from {period_name(periods[0].period)} to "
        f"{period_name(periods[-1].period)} ({sample} in each). The widest gap was in "
        f"{period_name(widest.period)}, with prices {above_or_below(widest.gap)} the sustainable "
        f"price ({counted(widest.firms, 'firm')}{_p_value(widest)})."
    )


def _p_value(period: Row) -> str:
    return "" if period.p_value is None else f"; p {p_value(period.p_value, '= ')}"
