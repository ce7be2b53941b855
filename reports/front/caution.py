"""The one thing on page one that could most mislead."""

from collections.abc import Iterator

from reports.ages import months_between
from reports.edition import Edition
from reports.rows import Accounts
from reports.sections.next_months import is_old, spot_prices
from reports.sections.sustainable_price import headline_period, is_reversible, watts
from reports.wording import above_or_below, counted, in_words, listed, period_name
from warehouse.history.due import Overdue, overdue

_FEWEST_FIRMS = 3
_NAMES = "select name from mart.firms where firm in ? order by name"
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


class WiderPeriod(Accounts):
    """A recent period whose makers sold far more than the headline's."""

    gap: float


def caution(edition: Edition) -> str:
    """Say what is out of date and what is weak in the evidence, or else what always holds."""
    warnings = [_out_of_date(edition), next(_gravest_first(edition), None)]
    return " ".join(filter(None, warnings)) or _always_true(edition)


def _out_of_date(edition: Edition) -> str | None:
    """Name the oldest of the major inputs that are overdue, and the spot price's age."""
    today = edition.day
    late = overdue(edition.connection, today)
    if not (major := [each for each in late if each.is_major]):
        return None
    oldest = min(major, key=lambda each: each.latest_end_date)
    age = counted(months_between(oldest.latest_end_date, today), "month")
    sentences = [
        "Newer figures are overdue.",
        f"The oldest input that matters is {_name(edition, oldest, major)}: the last figure is "
        f"for {period_name(oldest.latest_period)}, which ended {age} ago.",
    ]
    prices = spot_prices(edition)
    if prices and is_old(prices[-1], today) and prices[-1].period != oldest.latest_period:
        months = months_between(prices[-1].start_date, today)
        sentences.append(f"The spot price is {counted(months, 'month')} old.")
    sentences.append("The command “pvcost status” lists what to load.")
    return " ".join(sentences)


def _name(edition: Edition, oldest: Overdue, major: list[Overdue]) -> str:
    if not oldest.firm:
        return f"the {in_words(oldest.input)}".replace(" in World", " in the world")
    firms = [each.firm for each in major if each.latest_end_date == oldest.latest_end_date]
    names = edition.values(_NAMES, firms)
    return f"the accounts of {listed(names, 3)}"


def _gravest_first(edition: Edition) -> Iterator[str]:
    period = headline_period(edition)
    if period and period.firms < _FEWEST_FIRMS:
        yield (
            f"The sustainable price rests on {counted(period.firms, 'maker')}, and may not speak "
            "for the industry."
        )
    if period and (wider := edition.row(WiderPeriod, _MUCH_WIDER)):
        yield (
            f"The gap rests on {watts(period)} sold in {period_name(period.period)}. In "
            f"{period_name(wider.period)}, makers with {watts(wider)} sold "
            f"{above_or_below(wider.gap)} the sustainable price."
        )
    if period and is_reversible(edition, period):
        yield "The gap is small enough that a change of one assumption reverses its sign."
    if steps := edition.values(_STEPS):
        yield (
            f"The learning rate counts a step between sources, in {listed(steps, 3)}, as a price "
            "change."
        )


def _always_true(edition: Edition) -> str:
    if not spot_prices(edition):
        return (
            "The forecast extends past learning, and knows nothing of tariffs or of a floor to "
            "costs."
        )
    accounts = "; makers' accounts mix every product and market"
    return (
        "The spot price is for one product in one market"
        f"{accounts if headline_period(edition) else ''}. With freight and tariffs, your own "
        "price may be far higher."
    )
