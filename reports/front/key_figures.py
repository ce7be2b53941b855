"""The row of figures at the top of page one. One that cannot be had gives its reason."""

from typing import Any

from reports.edition import Edition
from reports.report import KeyFigure
from reports.sections.forecast import decade_ahead, why_no_forecast
from reports.sections.next_months import spot_prices, why_none_a_year_ahead, year_ahead
from reports.sections.records import TrackRecord, how_it_held, monthly_record, yearly_record
from reports.sections.section import publishers
from reports.sections.sustainable_price import gap_range, headline_period, watts
from reports.sections.this_month import carried_to_today, latest_month
from reports.wording import (
    counted,
    listed,
    percent,
    percent_range,
    period_name,
    price,
    price_range,
    rate,
    rough_price,
)
from warehouse.settings import HEADLINE_SCENARIO

_NO_ACCOUNTS = "No maker that counts has complete accounts"


def key_figures(edition: Edition) -> list[KeyFigure]:
    return [each(edition) for each in (_spot, _should_cost, _gap, _in_a_year, _in_a_decade)]


def _spot(edition: Edition) -> KeyFigure:
    names = "spot_price", "Latest spot price"
    if not (prices := spot_prices(edition)):
        return KeyFigure(*names, "No monthly module price is loaded")
    last = prices[-1]
    source = listed(publishers(edition, [last.source_id]))
    terms = "Export price, free on board" if last.terms == "export" else "Terms not known"
    sample = f"{terms}. Monthly mean in {last.region}, from {source}"
    return KeyFigure(
        *names, sample, last.period, last.value_usd, price(last.value_usd), edition.per_watt()
    )


def _should_cost(edition: Edition) -> KeyFigure:
    names = "sustainable_price", "What it should cost"
    if not (month := latest_month(edition)):
        has_accounts = headline_period(edition)
        return KeyFigure(*names, "No silicon or silver prices" if has_accounts else _NO_ACCOUNTS)
    makers = counted(month.firms, "maker's", "makers'")
    tax = f", with {rate(month.export_tax)} of tax" if month.export_tax else ""
    sample = f"For export{tax}. From {makers} accounts for {period_name(month.accounts_period)}"
    if today := carried_to_today(edition, month):
        sample += f"; {price(today.esp_export_usd_per_w)} by {period_name(today.period)}"
    return KeyFigure(
        *names,
        sample,
        month.period,
        month.esp_export_usd_per_w,
        price(month.esp_export_usd_per_w),
        edition.per_watt(),
        **_band(month.esp_export_low_90_usd_per_w, month.esp_export_high_90_usd_per_w),
    )


def _gap(edition: Edition) -> KeyFigure:
    names = "gap", "Gap in the accounts"
    if not (period := headline_period(edition)):
        return KeyFigure(*names, _NO_ACCOUNTS)
    low, high = gap_range(edition, period)
    band = f"{percent_range(high, low)} on other assumptions"
    sample = f"Selling against sustainable price: {counted(period.firms, 'maker')}, {watts(period)}"
    shown = percent(period.gap, signed=True)
    return KeyFigure(*names, sample, period.period, period.gap, shown, "", low, high, band)


def _in_a_year(edition: Edition) -> KeyFigure:
    name, label = "price_in_12_months", "Price in 12 months"
    if not (row := year_ahead(edition)):
        return KeyFigure(name, label, why_none_a_year_ahead(edition))
    record = monthly_record(edition, row)
    return KeyFigure(
        name,
        label,
        how_it_held(record),
        row.period,
        row.median,
        rough_price(row.median),
        edition.per_watt(),
        **_band(row.low_90, row.high_90),
        **_tests(record),
    )


def _in_a_decade(edition: Edition) -> KeyFigure:
    name = "price_in_10_years"
    if not (row := decade_ahead(edition)):
        return KeyFigure(name, "Long-run price", why_no_forecast(edition))
    years = row.year - edition.day.year
    record = yearly_record(edition, row)
    is_own_path = not edition.settings.scenarios.deployment[HEADLINE_SCENARIO].ceiling_tw
    return KeyFigure(
        name,
        {0: "Price this year", 1: "Price next year"}.get(years, f"Price in {years} years"),
        "On your own path of deployment, which has no record"
        if is_own_path
        else how_it_held(record),
        str(row.year),
        row.median_real_usd_per_w,
        rough_price(row.median_real_usd_per_w),
        edition.per_watt(row.base_year),
        **_band(row.low_90_real_usd_per_w, row.high_90_real_usd_per_w),
        **_tests(record),
    )


def _band(low: float | None, high: float | None) -> dict[str, Any]:
    return {"low": low, "high": high, "band": f"90% band {price_range(low, high)}" if low else ""}


def _tests(record: TrackRecord | None) -> dict[str, Any]:
    if record is None:
        return {}
    return {"tests": record.tests, "tests_held": record.tests_held, "tests_of": record.region}
