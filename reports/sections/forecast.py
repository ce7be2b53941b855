"""What will modules cost in five and ten years?"""

from reports.charts.forecast_fan import forecast_fan
from reports.edition import Edition
from reports.report import Finding
from reports.rows import Benchmark, Forecast, MaterialFloor, Record
from reports.sections.next_months import is_old, spot_prices, year_ahead
from reports.sections.price_against_esp import why_they_differ
from reports.sections.records import (
    TrackRecord,
    furthest_own_record,
    how_it_held,
    owner,
    silicon_record,
    yearly_record,
)
from reports.sections.section import Section, grouped, milestone_years, omissions, publishers
from reports.wording import (
    benchmark_name,
    counted,
    listed,
    number,
    origin_name,
    percent,
    price,
    rough_price,
)
from warehouse.settings import HEADLINE_SCENARIO

_QUESTION = "What will modules cost?"
_UNAIDED = "from results.forecasts where model = 'cost_aware_unaided' order by series desc, year"
_FLOOR = "from results.material_floors where series = ? and year = ?"
_GRAMS = """
    select max(value) as "then", arg_max(value, year) as now
    from mart.drivers where driver = 'silicon_use' and year >= ?
"""
_YEARS_OF_HISTORY = 15
_LONGEST_TESTED = 10
_FORECASTS = """
    select forecasts.*, additions_mw
    from results.forecasts
    left join results.deployment using (scenario, year)
    where is_headline
    order by series desc, year, forecasts.cumulative_capacity_mw
"""
_TARGETS = "from results.price_targets order by series desc, target_real_usd_per_w desc"
# The next three years that every benchmark has, and the milestones.
_CHANCES = """
    with chances as (from results.target_probabilities where model = 'cost_aware_unaided'),
    firsts as (select min(year) as first from chances group by series)
    select series, target_real_usd_per_w, list(year order by year) as years,
        list(probability order by year) as probabilities
    from chances cross join (select greatest(max(first), ?) as first from firsts)
    where year >= first and (year < first + 3 or year in ?)
    group by all
    order by series, target_real_usd_per_w desc
"""
_SILICON = """
    from results.silicon_forecasts where scenario = ? and year = ?
    order by polysilicon_real_usd_per_kg
"""
_HISTORY = "from mart.experience where region = ? and year between ? and ? order by year"


class SiliconForecast(Record):
    """A row of `results.silicon_forecasts`."""

    first_year: int
    last_year: int


def section(edition: Edition) -> Section:
    rows = edition.rows(Forecast, _FORECASTS)
    omitted = omissions(edition, "forecasts", "price_targets", "silicon_forecasts")
    central = grouped((row for row in rows if row.scenario == HEADLINE_SCENARIO), "series")
    if not (far := decade_ahead(edition)):
        finding = Finding(_QUESTION, f"{why_no_forecast(edition)}.")
        return Section("forecast", _QUESTION, {"omitted": omitted, "chart": None}, finding)

    central |= whole_uncertainty(edition)
    years, today = milestone_years(edition), edition.day
    since = max(row.origin for row in rows) - _YEARS_OF_HISTORY
    histories = {
        region: edition.rows(Benchmark, _HISTORY, region, since, path[0].origin)
        for region, path in central.items()
    }
    milestones = [row for row in rows if row.year in years]
    finding = _finding(edition, central, far, years)
    floor = todays_materials(edition, far)
    silicon = edition.rows(SiliconForecast, _SILICON, HEADLINE_SCENARIO, far.year)
    context = {
        "omitted": omitted,
        "chart": forecast_fan(histories, central, floor, today, edition.currency),
        "floor": floor,
        "against_esp": why_they_differ(edition, far),
        "central": central,
        "years": years,
        "world_ended": world_series_end(edition),
        "terms": edition.rows(Record, "from results.forecast_terms order by series desc"),
        "targets": edition.rows(Record, _TARGETS),
        "chances": edition.rows(Record, _CHANCES, today.year, years),
        "silicon": silicon,
        "milestones": {
            region: grouped(of_region, "scenario")
            for region, of_region in grouped(milestones, "series").items()
        },
        "publishers": publishers(
            edition, (row.source_id for past in histories.values() for row in past)
        ),
    }
    if silicon:
        years_ahead = min(far.year - silicon[0].last_year, _LONGEST_TESTED)
        context["silicon_years"] = years_ahead
        context["silicon_record"] = how_it_held(silicon_record(edition, years_ahead))
        context["grams"] = edition.row(Record, _GRAMS, silicon[0].first_year)
    return Section("forecast", _QUESTION, context, finding)


def world_series_end(edition: Edition) -> int | None:
    """Its last year, if its publisher has closed it and no other source carries it on."""
    last = edition.row(Benchmark, "from mart.experience where region = 'World' order by year desc")
    closed = edition.settings.sources.closed.get("solar-pv-prices")
    return last.year if last and str(last.year) == closed else None


def todays_materials(edition: Edition, forecast: Forecast) -> MaterialFloor | None:
    """Today's bill for silicon and silver, with the forecast's chance of being below it."""
    return edition.row(MaterialFloor, _FLOOR, forecast.series, forecast.year)


def whole_uncertainty(edition: Edition) -> dict[str, list[Forecast]]:
    """By benchmark: the central forecast, with a band that includes deployment."""
    return grouped(edition.rows(Forecast, _UNAIDED), "series")


def decade_ahead(edition: Edition) -> Forecast | None:
    """Give the forecast for the milestone nearest to ten years on, from the newest price."""
    given = [row for row in edition.rows(Forecast, _FORECASTS) if row.scenario == HEADLINE_SCENARIO]
    central = grouped(given, "series") | whole_uncertainty(edition)
    if not (central and (years := milestone_years(edition))):
        return None
    path = max(central.values(), key=lambda path: path[0].origin)
    in_ten_years = edition.day.year + 10
    year = min(years, key=lambda year: abs(year - in_ten_years))
    return next((row for row in path if row.year == year), path[-1])


def why_no_forecast(edition: Edition) -> str:
    """Give the reason as a sentence without its full stop."""
    if last := edition.value("select max(year) from results.forecasts"):
        return (
            f"There is no current forecast: the last one ends with {last}. "
            "Load newer figures of world capacity and of module prices"
        )
    return f"There is no forecast: {omissions(edition, 'forecasts')[0].reason}"


def _finding(
    edition: Edition, central: dict[str, list[Forecast]], far: Forecast, years: list[int]
) -> Finding:
    near, spot, today = year_ahead(edition), spot_prices(edition), edition.day
    paths = sorted(central.values(), key=lambda path: path[0].series != far.series)
    moves = [f"{_move(far.median_real_usd_per_w / far.origin_price_real_usd_per_w)} by {far.year}"]
    if near and near.region == far.series:
        moves.insert(0, f"{_move(near.median / spot[-1].value_usd)} in a year")
    has_old_start = today.year > far.origin + 1 or (spot and is_old(spot[-1], today))
    opening = f"Against {origin_name(far)}, the" if has_old_start else "The"
    answer = (
        f"{opening} {benchmark_name(far.series)} is expected to be {listed(moves)}, at "
        f"{rough_price(far.median_real_usd_per_w)} {edition.per_watt()} after inflation. "
        f"{_sureness(far)}"
    )
    last = paths[0][-1]
    details = [
        *(_outlook(edition, [row for row in path if row.year in years]) for path in paths),
        f"These are medians in {last.base_year} money, with world capacity reaching "
        f"{number(last.cumulative_capacity_mw / 1e6, 1)} TW in {last.year}.",
    ]
    if record := yearly_record(edition, far):
        answer += f" {_past_errors(edition, record)}"
    return Finding(_QUESTION, answer, tuple(details))


def _past_errors(edition: Edition, record: TrackRecord) -> str:
    """A borrowed record may flatter, so the benchmark's own shorter one stands beside it."""
    errors = f"Such forecasts of {owner(record.region)} price averaged {percent(record.mape)} off"
    if record.stands_in_for and (own := furthest_own_record(edition, record.stands_in_for)):
        ahead = counted(own.horizon_months // 12, "year")
        return f"{errors}; {owner(own.region)}, {ahead} ahead, {percent(own.mape)}."
    return f"{errors}."


def _move(ratio: float) -> str:
    """To the nearest five percent."""
    if not (change := round(20 * (ratio - 1)) / 20):
        return "little changed"
    return f"about {percent(abs(change))} {'higher' if change > 0 else 'lower'}"


def _sureness(far: Forecast) -> str:
    start = far.origin_price_real_usd_per_w
    if far.high_90_real_usd_per_w < start or far.low_90_real_usd_per_w > start:
        return "The direction is fairly sure, and the size is not."
    if far.high_50_real_usd_per_w < start or far.low_50_real_usd_per_w > start:
        return "The direction is likely, but not sure."
    return "Even the direction is unsure."


def _outlook(edition: Edition, milestones: list[Forecast]) -> str:
    first = milestones[0]
    prices = [
        f"{rough_price(row.median_real_usd_per_w)} in {row.year} (90% band "
        f"{rough_price(row.low_90_real_usd_per_w)} to {rough_price(row.high_90_real_usd_per_w)})"
        for row in milestones
    ]
    return (
        f"From {price(first.origin_price_real_usd_per_w)} {edition.per_watt()} in "
        f"{origin_name(first)}, the real {benchmark_name(first.series)} is forecast at "
        f"{listed(prices)}."
    )
