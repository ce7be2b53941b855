"""Checking an offer against the last run. It fits nothing, and imports little."""

from dataclasses import replace
from datetime import date

from etl.options import ArgumentError, if_given
from pvcost.operations.query import reading
from pvcost.operations.quote.answer import Quote
from pvcost.operations.quote.chances import chance_lower, chance_record
from pvcost.operations.quote.offer import Offer, as_month, currency_and_scale, require_plausible
from reports.ages import months_between
from reports.wording import period_name
from reports.wording import price as as_written
from warehouse.clock import utc_today
from warehouse.errors import PvcostError
from warehouse.history.markets import Market, Month, Rate, latest_rates, read_market
from warehouse.home import HomeLike


def quote(
    price: float | str,
    *,
    unit: str = "USD/W",
    terms: str = "fob",
    freight: float | str | None = None,
    duty: float | str | None = None,
    vat: float | str | None = None,
    delivery: str | date | None = None,
    home: HomeLike = None,
) -> Quote:
    """Set an offer for modules beside the spot price, the makers' costs and the forecast.

    Parameters
    ----------
    price
        The offer, in `unit`.
    unit
        Such as `USD/W`, `EUR/W` or `USD cents/W`. A currency is taken at its latest rate.
    terms
        `fob` for an export price free on board; `delivered` for (FOB + freight) × (1 + duty); or
        `domestic` for a sale in the makers' own country.
    freight
        In `unit`. A delivered price needs it.
    duty
        In percent. A delivered price needs it.
    vat
        The VAT in the price, in percent. A domestic price needs it, and a delivered one may.
    delivery
        A month, such as `2027-06`, for which to give the forecast and the chance of a lower price.
    home
        The home folder. By default `$PVCOST_HOME`, then `./pvcost-data`.

    Returns
    -------
    quote
        The offer and the last run's figures, all on the same terms.

    Raises
    ------
    PvcostError
        If there has been no run, a cost that the terms hold is not given, the price must be in
        another unit, or the month has no forecast.
    """
    month, today = if_given(as_month, "delivery", delivery), utc_today()
    offer = Offer.given(price, unit, terms, freight=freight, duty=duty, vat=vat)
    with reading(home) as connection:
        market = read_market(connection, "home" if offer.terms == "domestic" else "export")
        rates = latest_rates(connection)
    answer = _standing(offer, market, rates, today)
    return _with_delivery(answer, _forecast_for(month, market, today)) if month else answer


def _standing(offer: Offer, market: Market, rates: dict[str, Rate], today: date) -> Quote:
    spot, costs = market.spot, market.costs
    if not (usual := spot.price if spot else costs.esp if costs else None):
        raise PvcostError("No run has a monthly price or cost to judge it by. Do `pvcost run`.")
    currency, scale = currency_and_scale(offer.unit)
    if currency not in rates:
        raise ArgumentError("unit", f"there is no exchange rate for {currency}. Load one.")
    to_usd = scale * rates[currency].usd_per_unit
    require_plausible(offer, offer.net_price * to_usd, usual, rates, currency)
    usual_as_offered = offer.with_costs(usual / to_usd)
    oldest = min(each.period for each in (spot, costs) if each)
    return Quote(
        terms=offer.terms,
        fob_usd_per_w=offer.net_price * to_usd,
        rate_period=None if currency == "USD" else rates[currency].period,
        spot_usd_per_w=spot.price if spot else None,
        spot_on_offers_terms=f"{as_written(usual_as_offered)} {offer.unit}" if spot else None,
        spot_region=spot.region if spot else None,
        spot_period=spot.period if spot else None,
        months_old=months_between(date.fromisoformat(f"{oldest}-01"), today),
        esp_usd_per_w=costs.esp if costs else None,
        esp_low_90_usd_per_w=costs.esp_low_90 if costs else None,
        esp_high_90_usd_per_w=costs.esp_high_90 if costs else None,
        cash_cost_usd_per_w=costs.cash_cost if costs else None,
        cost_period=costs.period if costs else None,
    )


def _forecast_for(period: str, market: Market, today: date) -> Month:
    months = [month for month in market.months if month.period >= f"{today:%Y-%m}"]
    if month := next((month for month in months if month.period == period), None):
        return month
    if not months:
        problem = "there is no current forecast on these terms. Load newer monthly prices, and run."
        raise ArgumentError("delivery", problem)
    first, last = period_name(months[0].period), period_name(months[-1].period)
    problem = f"{period_name(period)} has no forecast. There is one from {first} to {last}."
    raise ArgumentError("delivery", problem)


def _with_delivery(answer: Quote, month: Month) -> Quote:
    offer, spot = answer.fob_usd_per_w, answer.spot_usd_per_w
    assert spot  # A forecast starts from it.
    return replace(
        answer,
        delivery=month.period,
        forecast_usd_per_w=month.median,
        forecast_low_90_usd_per_w=month.low_90,
        forecast_high_90_usd_per_w=month.high_90,
        chance_lower=chance_lower(offer, month),
        waiting_gain_at_low_usd_per_w=offer - month.low_90,
        waiting_gain_at_high_usd_per_w=offer - month.high_90,
        chance_record=chance_record(offer / spot, month),
    )
