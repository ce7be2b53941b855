"""The one thing on page one that could most mislead."""

from collections.abc import Iterator

from reports.sections.next_months import spot_prices
from reports.sections.sustainable_price import headline_period, is_reversible, watts
from reports.wording import above_or_below, counted, listed, period_name
from warehouse.queries import Connection, fetch_row, fetch_rows, fetch_value

_FEWEST_FIRMS, _MOST_MONTHS_OLD = 3, 3
_AGE = """
    select date_diff('month', ?, arg_max(coalesce(as_of, started_at), run_id)) from meta.runs
"""
_MUCH_WIDER = """
    select earlier.* from mart.asp_vs_esp as earlier
    join mart.asp_vs_esp as headline on headline.is_headline
        and earlier.end_date between headline.end_date - interval 2 year and headline.end_date
    where earlier.shipments_me_mw / period_months(earlier.period)
        > 3 * headline.shipments_me_mw / period_months(headline.period)
    order by earlier.firms >= 3 desc, earlier.end_date desc, earlier.firms desc limit 1
"""
_STEPS = """
    select year from mart.experience
    join results.experience_curves on series = region and method = 'ols_logs'
    where region = 'World' and not continues and year between first_year and last_year
    order by year
"""


def caution(connection: Connection) -> str:
    return next(_gravest_first(connection))


def _gravest_first(connection: Connection) -> Iterator[str]:
    period, prices = headline_period(connection), spot_prices(connection)
    if period and period.firms < _FEWEST_FIRMS:
        yield (
            f"The sustainable price rests on {counted(period.firms, 'maker')}, and may not speak "
            "for the industry."
        )
    if period and (wider := fetch_row(connection, _MUCH_WIDER)):
        yield (
            f"The gap rests on {watts(period)} sold in {period_name(period.period)}. In "
            f"{period_name(wider.period)}, makers with {watts(wider)} sold "
            f"{above_or_below(wider.gap)} the sustainable price."
        )
    if period and is_reversible(connection, period):
        yield "The gap is small enough that a change of one assumption reverses its sign."
    if steps := [row.year for row in fetch_rows(connection, _STEPS)]:
        yield (
            f"The learning rate counts a step between sources, in {listed(steps, 3)}, as a price "
            "change."
        )
    if prices:
        months = fetch_value(connection, _AGE, prices[-1].start_date)
        age = f"is {counted(months, 'month')} old, and " if months > _MOST_MONTHS_OLD else ""
        accounts = "; makers' accounts mix every product and market" if period else ""
        yield (
            f"The spot price {age}is for one product in one market{accounts}. With freight and "
            "tariffs, your own price may be far higher."
        )
    yield "The forecast extends past learning, and knows nothing of tariffs or of a floor to costs."
