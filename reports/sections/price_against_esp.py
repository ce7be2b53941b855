"""Why the long-run price forecast and the projected sustainable price differ."""

from reports.edition import Edition
from reports.rows import Forecast, Record
from reports.wording import above_or_below, percent, period_name, rough_price
from warehouse.settings import HEADLINE_SCENARIO

_PROJECTION = """
    select esp_export_real_usd_per_w as esp, learning_rate, first_period
    from results.esp_projections
    cross join (from results.cost_curves where is_headline)
    where scenario = ? and year = ?
"""
_ALIKE = 0.02


class ProjectedEsp(Record):
    """A year's projected export ESP, with the curve that it follows."""

    esp: float
    learning_rate: float
    first_period: str


def projected_esp(edition: Edition, forecast: Forecast) -> ProjectedEsp | None:
    """The export ESP in a forecast's year, if that is of the makers' own export price."""
    if forecast.series != edition.settings.esp.makers_region:
        return None
    return edition.row(ProjectedEsp, _PROJECTION, HEADLINE_SCENARIO, forecast.year)


def why_they_differ(edition: Edition, forecast: Forecast) -> str | None:
    if not (cost := projected_esp(edition, forecast)):
        return None
    gap = forecast.median_real_usd_per_w / cost.esp - 1
    comparison = (
        f"In {forecast.year} the median price is {above_or_below(gap)} the projected sustainable "
        f"export price of {rough_price(cost.esp)} {edition.per_watt()}."
    )
    rates = (
        f"The price learns at the world price's long-run rate, {percent(forecast.learning_rate)} a "
        f"doubling, and core cost at that in the makers' accounts since "
        f"{period_name(cost.first_period)}, {percent(cost.learning_rate)}."
    )
    faster = cost.learning_rate - forecast.learning_rate
    if abs(faster) > _ALIKE and faster * gap > 0:
        rates += " The two rates are the cause, and they cannot both last."
    return f"{comparison} {rates}"
