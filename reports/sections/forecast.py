"""What will modules cost in five and ten years?"""

from reports.charts.forecast_fan import forecast_fan
from reports.report import Finding
from reports.sections.section import Section, grouped, milestone_years, omissions, publishers
from reports.sections.track_record import headline_record
from reports.wording import benchmark_name, listed, number, origin_name, percent, price, rough_price
from warehouse.queries import Connection, Row, fetch_rows
from warehouse.settings import HEADLINE_SCENARIO

_QUESTION = "What will modules cost?"
_YEARS_OF_HISTORY = 15
_FORECASTS = """
    select forecasts.*, additions_mw
    from results.forecasts
    left join results.deployment using (scenario, year)
    where is_headline
    order by series desc, year, forecasts.cumulative_capacity_mw
"""
_TARGETS = """
    with chances as (
        select series, target_real_usd_per_w, list(probability order by year) as probabilities
        from results.target_probabilities
        where is_headline and scenario = ? and year in ?
        group by all
    )
    from chances left join results.price_targets using (series, target_real_usd_per_w)
    order by series desc, target_real_usd_per_w desc
"""
_SILICON = """
    from results.silicon_forecasts where scenario = ? and year = ?
    order by polysilicon_real_usd_per_kg
"""
_HISTORY = "from mart.experience where region = ? and year between ? and ? order by year"


def section(connection: Connection) -> Section:
    rows = fetch_rows(connection, _FORECASTS)
    omitted = omissions(connection, "forecasts", "price_targets", "silicon_forecasts")
    central = grouped((row for row in rows if row.scenario == HEADLINE_SCENARIO), "series")
    if not central:
        finding = Finding(_QUESTION, f"There is no forecast: {omitted[0].reason}.")
        return Section("forecast", _QUESTION, {"omitted": omitted, "chart": None}, finding)

    years = milestone_years(connection)
    since = max(row.origin for row in rows) - _YEARS_OF_HISTORY
    histories = {
        region: fetch_rows(connection, _HISTORY, region, since, path[0].origin)
        for region, path in central.items()
    }
    milestones = [row for row in rows if row.year in years]
    record = headline_record(connection)
    context = {
        "omitted": omitted,
        "chart": forecast_fan(histories, central),
        "central": central,
        "years": years,
        "record": record,
        "targets": fetch_rows(connection, _TARGETS, HEADLINE_SCENARIO, years),
        "silicon": fetch_rows(connection, _SILICON, HEADLINE_SCENARIO, years[-1]),
        "milestones": {
            region: grouped(of_region, "scenario")
            for region, of_region in grouped(milestones, "series").items()
        },
        "publishers": publishers(
            connection, (row.source_id for past in histories.values() for row in past)
        ),
    }
    return Section("forecast", _QUESTION, context, _finding(central, milestones, record))


def _finding(central: dict[str, list[Row]], milestones: list[Row], record: Row | None) -> Finding:
    # The benchmark with the newest price leads.
    paths = sorted(central.values(), key=lambda path: -path[0].origin)
    answer, *others = (_outlook([row for row in path if row in milestones]) for path in paths)
    last = paths[0][-1]
    details = [
        f"These are medians in {last.base_year} dollars, with world capacity reaching "
        f"{number(last.cumulative_capacity_mw / 1e6, 1)} TW in {last.year}.",
        *others,
    ]
    if record:
        details.append(
            f"Tried on World prices since {record.first_origin}, this method was "
            f"{percent(record.mape)} off on average, and its 90% band held "
            f"{percent(record.coverage)} of {record.forecasts} outcomes."
        )
    return Finding(_QUESTION, answer, tuple(details))


def _outlook(milestones: list[Row]) -> str:
    first = milestones[0]
    prices = [
        f"{rough_price(row.median_real_usd_per_w)} in {row.year} (90% band "
        f"{rough_price(row.low_90_real_usd_per_w)} to {rough_price(row.high_90_real_usd_per_w)})"
        for row in milestones
    ]
    return (
        f"From {price(first.origin_price_real_usd_per_w)} USD/W in {origin_name(first)}, the real "
        f"{benchmark_name(first.series)} is forecast at {listed(prices)}."
    )
