"""Where are prices heading by month?"""

from datetime import date

from reports.ages import months_between
from reports.charts.months import months
from reports.edition import Edition
from reports.rows import MonthlyForecast, Record, SpotPrice
from reports.sections.records import how_it_held, monthly_record
from reports.sections.section import Section, grouped, publishers
from reports.wording import in_words, period_name

_QUESTION = "Where are prices heading by month?"
_SHOWN_MONTHS = (3, 6, 9, 12, 18)
_MOST_MONTHS_OLD = 3
_MONTHS_OF_HISTORY = 48
_MONTHS_IN_CLOSE_UP = 12
_MOST_OTHERS = 8
# The leading market's module price comes first, and then the most recent.
_FORECASTS = """
    select *, series || ' in ' || region as name,
        date_diff('month', ?::date, start_date) as months_ahead,
        series = 'module_price' and leading_region is not null as is_leading
    from results.monthly_forecasts
    left join (select region as leading_region from staging.spot_market) on region = leading_region
    left join (
        select * exclude (run_id) from results.monthly_scores
    ) using (series, region, horizon_months)
    left join (
        select series, region, horizon_months, coverage_low_90, coverage_high_90
        from results.track_records where forecast = 'monthly'
    ) using (series, region, horizon_months)
    order by not is_leading, origin_period desc, series <> 'module_price', series, region,
        horizon_months
"""
_PRICES = """
    from (
        from mart.prices
        semi join staging.spot_market using (region)
        where series = 'module_price' and grain = 'month' and value_usd > 0
        order by period desc limit ?
    ) order by period
"""
_FORWARDS = """
    select published_forecasts.*, publisher
    from results.published_forecasts join mart.sources using (source_id)
    where measure like '%forward%' and published is not null
    order by made_in, period
"""


class Forward(Record):
    """A forward price, beside our forecast of its day and the outcome."""

    actual: float | None
    median: float | None


def _still_to_come(edition: Edition) -> list[MonthlyForecast]:
    """List the forecasts from the report's month on."""
    rows = edition.rows(MonthlyForecast, _FORECASTS, edition.day)
    return [row for row in rows if row.months_ahead >= 0]


def module_forecast(edition: Edition) -> list[MonthlyForecast]:
    """List the leading module price's forecasts for the months that have not passed."""
    return [row for row in _still_to_come(edition) if row.is_leading]


def is_old(price: SpotPrice, today: date) -> bool:
    """Say whether a monthly price is too old to be spoken of as the present one."""
    return months_between(price.start_date, today) > _MOST_MONTHS_OLD


def spot_prices(edition: Edition) -> list[SpotPrice]:
    return edition.rows(SpotPrice, _PRICES, _MONTHS_OF_HISTORY)


def year_ahead(edition: Edition) -> MonthlyForecast | None:
    return next((row for row in module_forecast(edition) if row.months_ahead == 12), None)


def why_none_a_year_ahead(edition: Edition) -> str:
    """Give the reason as a sentence without its full stop."""
    made = [row for row in edition.rows(MonthlyForecast, _FORECASTS, edition.day) if row.is_leading]
    return _has_ended(made[-1]) if made else "There are too few monthly prices"


def _has_ended(last: MonthlyForecast) -> str:
    return (
        f"There is no current forecast: the last one ends with {period_name(last.period)}. "
        f"Load {in_words(last.series)}s in {last.region} after {period_name(last.origin_period)}"
    )


def section(edition: Edition) -> Section | None:
    if not (made := grouped(edition.rows(MonthlyForecast, _FORECASTS, edition.day), "name")):
        return None
    paths = grouped(_still_to_come(edition), "name")
    lead_name = next(iter(made))
    lead = paths.pop(lead_name, [])
    year = next((row for row in lead if row.months_ahead == 12), lead[-1] if lead else None)
    others = [row for path in paths.values() for row in path if row.months_ahead == 12]
    forwards = edition.rows(Forward, _FORWARDS)
    settled = [row for row in forwards if row.actual and row.median]
    errors = {
        name: sum(abs(getattr(row, name) / row.actual - 1) for row in settled) / len(settled)
        for name in ("published", "median", "no_change")
        if settled
    }
    context = {
        "year": year,
        "lead": [row for row in lead if row.months_ahead in _SHOWN_MONTHS or row is lead[-1]],
        "record": year and how_it_held(monthly_record(edition, year)),
        "ended": _has_ended(made[lead_name][-1]),
        "others": others[:_MOST_OTHERS],
        "more": len(others[_MOST_OTHERS:]),
        "forwards": forwards,
        "settled": settled,
        "errors": errors,
    }
    return Section("next_months", _QUESTION, context | _close_up(edition, lead))


def _close_up(edition: Edition, forecast: list[MonthlyForecast]) -> dict[str, object]:
    """Draw the last year's spot prices and their forecast, larger than page one can."""
    if not (forecast and forecast[0].is_leading):
        return {"chart": None}
    prices = spot_prices(edition)[-_MONTHS_IN_CLOSE_UP:]
    return {
        "chart": months(prices, [], forecast, edition.currency),
        "last": prices[-1],
        "months": len(prices),
        "publishers": publishers(edition, (row.source_id for row in prices)),
    }
