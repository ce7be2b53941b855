"""The one thing on page one that could most mislead."""

from collections.abc import Iterator

from reports.sections.next_months import spot_prices
from reports.sections.sustainable_price import headline_period, is_reversible
from reports.wording import counted, listed
from warehouse.queries import Connection, fetch_rows, fetch_value

_FEWEST_FIRMS, _MOST_MONTHS_OLD = 3, 3
_AGE = """
    select date_diff('month', ?, arg_max(coalesce(as_of, started_at), run_id)) from meta.runs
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
