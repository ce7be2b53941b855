"""The record that a forecast may cite: that of its own horizon and price, or else a stand-in's."""

from reports.edition import Edition
from reports.rows import Coverage, Forecast, MonthlyForecast
from reports.wording import counted, likely_share
from warehouse.settings import HEADLINE_SCENARIO

_FEWEST_SEPARATE_TESTS = 3
_RECORDS = """
    select *, nullif(?, region) as stands_in_for from results.track_records
    where forecast = ? and series = ? and horizon_months = ? and separate_tests >= ?
"""
_FURTHEST = """
    select *, null as stands_in_for from results.track_records
    where forecast = 'cost_aware_unaided' and region = ? and separate_tests >= ?
        and horizon_months is not null
    order by horizon_months desc
"""
_LAST_CAPACITY = "select min(year) - 1 from results.deployment"


class TrackRecord(Coverage):
    """A row of `results.track_records`."""

    region: str
    horizon_months: int
    tests: int
    tests_held: int
    years: float
    mape: float
    stands_in_for: str | None


def yearly_record(edition: Edition, forecast: Forecast) -> TrackRecord | None:
    """That of the forecast that is given nothing, which a user's own central path does not have.

    The forecast looks ahead from its last price and from the last capacity, and the longer counts.
    """
    if not edition.settings.scenarios.deployment[HEADLINE_SCENARIO].ceiling_tw:
        return None
    years = max(forecast.horizon, forecast.year - edition.value(_LAST_CAPACITY))
    key = "cost_aware_unaided", "module_price", 12 * years
    return _own_or_borrowed(edition, key, forecast.series, stand_in="World")


def furthest_own_record(edition: Edition, region: str) -> TrackRecord | None:
    """Give a benchmark's own record at the longest horizon that has enough separate tests."""
    return edition.row(TrackRecord, _FURTHEST, region, _FEWEST_SEPARATE_TESTS)


def monthly_record(edition: Edition, forecast: MonthlyForecast) -> TrackRecord | None:
    """The World has no monthly price, so the makers' own market stands in."""
    key = "monthly", forecast.series, forecast.horizon_months
    stand_in = edition.settings.esp.makers_region
    return _own_or_borrowed(edition, key, forecast.region, stand_in)


def silicon_record(edition: Edition, years_ahead: int) -> TrackRecord | None:
    key = "silicon_scenarios", "module_price", 12 * years_ahead
    return _own_or_borrowed(edition, key, "World", stand_in="World")


def _own_or_borrowed(
    edition: Edition, key: tuple[str, str, int], region: str, stand_in: str
) -> TrackRecord | None:
    rows = edition.rows(TrackRecord, _RECORDS, region, *key, _FEWEST_SEPARATE_TESTS)
    by_region = {row.region: row for row in rows}
    return by_region.get(region) or by_region.get(stand_in)


def how_it_held(record: TrackRecord | None) -> str:
    """A record in a sentence, without its full stop."""
    if record is None:
        return "Too few tests have looked as far to give it a record"
    borrowed = f" of {owner(record.region)} price" if record.stands_in_for else ""
    held = (
        f"Held in {record.tests_held} of {record.tests} such tests{borrowed} over "
        f"{counted(round(record.years), 'year')}, so likely {likely_share(record)} of the time"
    )
    return f"{held}; {record.stands_in_for} has too few" if record.stands_in_for else held


def owner(region: str) -> str:
    return "the World's" if region == "World" else f"{region}'s"
