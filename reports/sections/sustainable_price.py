"""Is the selling price above or below the price that sustains the makers?"""

from statistics import fmean

from reports.charts.cost_stack import cost_stack
from reports.charts.gaps import gaps
from reports.edition import Edition
from reports.report import Finding
from reports.rows import Accounts, Record, TestedAccounts
from reports.sections.section import Section, grouped, leading_grain
from reports.sections.this_month import latest_month, market_prices
from reports.wording import (
    above_or_below,
    counted,
    grain_name,
    listed,
    number,
    percent,
    percent_range,
    period_name,
    price,
    sentence_case,
    span,
)

_QUESTION = "Do prices cover what modules cost to make?"
_PERIODS = """
    select asp_vs_esp.*, market_asp_usd_per_w, p_value, verdict, significance_level,
        gap_low_usd_per_w / esp_usd_per_w as gap_low,
        gap_high_usd_per_w / esp_usd_per_w as gap_high
    from mart.asp_vs_esp
    join mart.market_asp using (period)
    join results.equilibrium_tests using (period)
    where weighting = 'shipments'
"""
_VERDICTS = {
    "too few firms": "That is too few firms to test the gap.",
    "consistent": "The gap is within what the differences between firms allow.",
}
_IN_A_WORD = {"below": "No. ", "above": "Yes, and more. ", "consistent": "Roughly. "}
_MAKERS = """
    select name from staging.industry_firms join mart.firms using (firm)
    where period = ? order by shipments_me_mw desc
"""
_TURNING = "from results.esp_sensitivity where period = ? and gap * ? < 0"
_RANGE = "select min(gap) as low, max(gap) as high from results.esp_sensitivity where period = ?"
_MONTHS_BELOW = """
    select count(gap) as months, count(*) filter (where gap < 0) as below
    from results.monthly_costs
"""
_THIN_SHARE = 0.25
_FEWEST_FOR_USUAL = 3


class GapRange(Record):
    """The least and the greatest gap under other assumptions."""

    low: float
    high: float


class MonthsBelow(Record):
    """How many months have a gap, and in how many it is a shortfall."""

    months: int
    below: int


def section(edition: Edition) -> Section:
    periods, grain = (
        edition.rows(TestedAccounts, f"{_PERIODS} order by period"),
        leading_grain(edition),
    )
    by_grain = dict(sorted(grouped(periods, "grain").items(), key=lambda item: item[0] != grain))
    in_real_terms = [row for row in by_grain.get(grain, []) if row.base_year]
    context = {
        "by_grain": by_grain,
        "stack": cost_stack(in_real_terms, edition.currency) if in_real_terms else None,
        "gaps": gaps(dict(list(by_grain.items())[:2])) if periods else None,
    }
    reason = "No maker that counts in the industry figure has complete accounts."
    unknown = Finding(_QUESTION, f"This cannot be said. {reason}")
    finding = _finding(edition, periods) if periods else unknown
    return Section("sustainable_price", _QUESTION, context, finding)


def headline_period(edition: Edition) -> TestedAccounts | None:
    return edition.row(TestedAccounts, f"{_PERIODS} and is_headline")


def is_reversible(edition: Edition, period: TestedAccounts) -> bool:
    """Whether a change of one assumption turns the gap's sign."""
    return edition.row(Record, _TURNING, period.period, period.gap) is not None


def gap_range(edition: Edition, period: TestedAccounts) -> tuple[float, float]:
    """The least and the greatest gap that a change of one assumption gives."""
    ends = edition.row(GapRange, _RANGE, period.period)
    assert ends
    return min(ends.low, period.gap), max(ends.high, period.gap)


def _finding(edition: Edition, periods: list[TestedAccounts]) -> Finding:
    (headline,) = (row for row in periods if row.is_headline)
    record = [row for row in periods if row.grain == headline.grain and not row.is_early_reading]
    names = edition.values(_MAKERS, headline.period)
    in_the_accounts = (
        f"{_IN_A_WORD.get(headline.verdict, '')}In {period_name(headline.period)}, "
        f"{counted(headline.firms, 'maker')} sold {watts(headline)} at "
        f"{price(headline.asp_usd_per_w)} {edition.per_watt()}, {above_or_below(headline.gap)} the "
        f"sustainable price of {price(headline.esp_usd_per_w)} {edition.per_watt()}."
    )
    sentences = [
        in_the_accounts,
        _VERDICTS.get(headline.verdict),
        _spot_price(edition),
        _home_price(edition),
        _usual(edition, record),
    ]
    answer = " ".join(filter(None, sentences))
    details = [f"{'It is' if headline.firms == 1 else 'They are'} {listed(names)}."]
    details.append(_sureness(edition, headline))
    if headline.fiscal_firms:
        fiscal = counted(headline.fiscal_firms, "is counted by its", "are counted by their")
        details.append(f"{sentence_case(fiscal)} fiscal {grain_name(headline.grain)}.")
    if is_reversible(edition, headline):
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
    return Finding(_QUESTION, answer, tuple(details))


def _spot_price(edition: Edition) -> str | None:
    month = latest_month(edition)
    if not (month and month.spot_usd_per_w):
        return None
    if month.gap is None:
        return (
            f"The spot price in {month.spot_region} is not known to be the makers' export price, "
            "so it is not judged against their costs."
        )
    low, high = month.esp_export_low_90_usd_per_w, month.esp_export_high_90_usd_per_w
    is_within = low and high and low < month.spot_usd_per_w < high
    return (
        f"In {period_name(month.period)} the export price was {above_or_below(month.gap)} the "
        f"sustainable one{', though within its band' * bool(is_within)}."
    )


def _home_price(edition: Edition) -> str | None:
    """The makers' home price, if it is as recent as the accounts that costs are carried from."""
    month = latest_month(edition)
    for home in market_prices(edition):
        is_judged = home.terms == "home" and home.gap is not None
        if month and is_judged and home.accounts_period == month.accounts_period:
            when = "" if home.period == month.period else f" in {period_name(home.period)}"
            gap = percent(home.gap, signed=True)
            return f"Inside {home.region}, net of VAT, the gap{when} was {gap}."
    return None


def _usual(edition: Edition, record: list[TestedAccounts]) -> str | None:
    if len(record) < _FEWEST_FOR_USUAL:
        return None
    mean, spot = fmean(row.gap for row in record), edition.row(MonthsBelow, _MONTHS_BELOW)
    assert spot
    usual = f"the accounts' gap has averaged {percent(mean, signed=True)}"
    if spot.months:
        usual += f", and exports fell short in {spot.below} of {spot.months} months"
    is_usually_short = mean < 0 and spot.below >= spot.months / 2
    return f"Shortfalls are usual: {usual}." if is_usually_short else f"{sentence_case(usual)}."


def _sureness(edition: Edition, period: TestedAccounts) -> str:
    low, high = gap_range(edition, period)
    assumptions = f"With one assumption changed, the gap ranges from {percent_range(high, low)}."
    if period.gap_low is None or period.gap_high is None:
        return assumptions
    significant = "" if period.verdict == "consistent" else ", so it is statistically significant"
    return (
        f"{assumptions} The differences between the makers alone give a "
        f"{percent(1 - period.significance_level)} interval of "
        f"{percent_range(period.gap_high, period.gap_low)}{significant}."
    )


def watts(period: Accounts) -> str:
    sold = period.shipments_me_mw
    return f"{number(sold)} MW" if sold < 10_000 else f"{number(sold / 1000)} GW"


def _thinner_than(before: TestedAccounts, latest: TestedAccounts) -> str:
    return (
        f"It may not speak for the industry: it covers {watts(latest)}, "
        f"against {watts(before)} in {period_name(before.period)}, when "
        f"prices were {above_or_below(before.gap)} the sustainable price."
    )


def _record(periods: list[TestedAccounts]) -> str:
    widest = max(periods, key=lambda row: abs(row.gap))
    sizes = [row.firms for row in periods]
    sample = "one firm" if max(sizes) == 1 else f"{span(min(sizes), max(sizes))} firms"
    significant = sum(row.verdict == "below" for row in periods)
    return (
        f"Prices fell short in {sum(row.gap < 0 for row in periods) or 'none'} of {len(periods)} "
        f"{grain_name(widest.grain)}s from {period_name(periods[0].period)} to "
        f"{period_name(periods[-1].period)} ({sample} in each)"
        f"{f', and significantly so in {significant}' if significant else ''}. "
        "The widest gap was in "
        f"{period_name(widest.period)}, with prices {above_or_below(widest.gap)} the sustainable "
        f"price ({counted(widest.firms, 'firm')})."
    )
