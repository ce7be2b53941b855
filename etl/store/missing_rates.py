"""Telling a user that a firm's accounts cannot be put in dollars yet, and what to load."""

from collections import defaultdict

from etl.parsing.periods import month_end_near
from etl.parsing.places import country_of_currency
from etl.readers.asking import quoted
from etl.readers.publishers import ecb
from etl.store.on_record import Arrival, Point
from etl.tidy.batch import FIRM_FIGURES, FIRMS, MARKET, Record


def note_missing_rates(arrival: Arrival) -> None:
    """Note each firm's periods that have a month without a rate, on record or in the file."""
    covered = _months_with_rates(arrival)
    stated = {row["firm"]: row.get("fiscal_year_end") for row in arrival.records(FIRMS)}
    lacking = defaultdict(set)
    for record in arrival.records(FIRM_FIGURES):
        point = Point.of(record, arrival.standing)
        if point.currency and point.currency != "USD":
            year_end = stated.get(point.owner) or arrival.on_record.year_ends.get(point.owner, 12)
            if not covered[point.currency].issuperset(_months(point, record, year_end)):
                lacking[point.owner, point.currency].add(point.period)
    for (firm, currency), periods in lacking.items():
        span = " to ".join(dict.fromkeys([min(periods), max(periods)]))
        arrival.context.note(
            f"{firm} reports in {currency}, which lacks an exchange_rate for months of {span}, "
            f"so those accounts have no dollar figures yet. {_remedy(currency)}"
        )


def _months_with_rates(arrival: Arrival) -> dict[str | None, set[int]]:
    stored = arrival.on_record.rates.values()
    rates = [point for timeline in stored for point in timeline.points]
    for (series, _), points in arrival.series(MARKET).items():
        rates += points if series == "exchange_rate" else []
    covered: dict[str | None, set[int]] = defaultdict(set)
    for rate in rates:
        covered[rate.currency].update(rate.months)
    return covered


def _months(point: Point, record: Record, year_end: int) -> range:
    """Give the calendar months of a period, which may be a fiscal one."""
    stop = point.months.stop - (12 - year_end)
    if day := record.get("period_end"):
        day = month_end_near(day) or day
        stop = 12 * day.year + day.month
    return range(stop - len(point.months), stop)


def _remedy(currency: str) -> str:
    region = quoted(country_of_currency(currency) or "REGION")
    command = f"pvcost load FILE --series exchange_rate --region {region} --unit {currency}/USD"
    if currency == "EUR" or currency in ecb.REGIONS:
        return f"`pvcost refresh ecb` gets the rates. Or load a table of them: {command}"
    return f"Load a table of the rates: {command}"
