"""How fast do costs fall, and where does that take the sustainable price?"""

from typing import Any

from reports.charts.cost_curve import CostCurve, CostPoint, cost_curve
from reports.charts.outlook import Projection, outlook
from reports.edition import Edition
from reports.rows import Accounts, Benchmark, Record
from reports.sections.forecast import decade_ahead, todays_materials, whole_uncertainty
from reports.sections.price_against_esp import projected_esp, why_they_differ
from reports.sections.section import Section, grouped, leading_grain, milestone_years, omissions
from reports.wording import above_or_below, benchmark_name
from warehouse.settings import HEADLINE_SCENARIO

_POINTS = """
    from mart.cost_panel join mart.firms using (firm)
    where grain = $1 and experience_mw > 0
        and ($2 < 2 or plant_size_mw is not null) and ($2 < 3 or regime is not null)
    qualify count(*) over (partition by firm) > 1
    order by name, period
"""
_PROJECTIONS = "from results.esp_projections where year in ? order by year, experience_mw"
_PATH = "from results.esp_projections where scenario = ? order by year"
_TARGETS = "from results.esp_targets where scenario = ? and (year_reached < ?) is not true"
_INDUSTRY = """
    from mart.asp_vs_esp where grain = ? and base_year is not null and not is_early_reading
    order by period
"""
_MARKET = "from mart.experience where region = ? and year between ? and ? order by year"
_RECORD = """
    select horizon, count(*) as tests,
        avg(abs(median_real_usd_per_w / actual_real_usd_per_w - 1)) as mape
    from results.esp_hindcasts group by horizon order by horizon
"""
_YEARS_OF_HISTORY = 16


def section(edition: Edition) -> Section:
    curves = edition.rows(
        CostCurve,
        "from results.cost_curves order by grain, cost_basis desc, specification",
    )
    curve = next((curve for curve in curves if curve.is_headline), None)
    years = milestone_years(edition)
    context: dict[str, Any] = {
        "curves": curves,
        "curve": curve,
        "without": edition.rows(Record, "from results.cost_curve_robustness"),
        "years": years,
        "record": edition.rows(Record, _RECORD),
        "projections": grouped(edition.rows(Record, _PROJECTIONS, years), "scenario"),
        "targets": edition.rows(Record, _TARGETS, HEADLINE_SCENARIO, edition.day.year),
        "omitted": omissions(edition, "cost_curves", "esp_projections"),
    }
    if curve:
        points = edition.rows(CostPoint, _POINTS, curve.grain, curve.specification)
        context["chart"] = cost_curve(
            list(grouped(points, "firm").values()), curve, edition.currency
        )
    context |= _outlook(edition)
    return Section("cost_learning", "How fast do manufacturing costs fall?", context)


def _outlook(edition: Edition) -> dict[str, Any]:
    """The projected ESP beside the price forecast."""
    industry = edition.rows(Accounts, _INDUSTRY, leading_grain(edition))
    projection, far = (
        edition.rows(Projection, _PATH, HEADLINE_SCENARIO),
        decade_ahead(edition),
    )
    forecast = whole_uncertainty(edition).get(far.series) if far else None
    if not (far and forecast and (cost := projected_esp(edition, far))):
        return {"outlook": None}
    market = edition.rows(
        Benchmark, _MARKET, far.series, far.origin - _YEARS_OF_HISTORY, far.origin
    )
    floor = todays_materials(edition, far)
    gap = above_or_below(far.median_real_usd_per_w / cost.esp - 1)
    return {
        "outlook": outlook(
            industry, projection, market, forecast, floor, edition.day, edition.currency
        ),
        "outlook_title": f"The median forecast for {far.year} puts the "
        f"{benchmark_name(far.series)} {gap} the projected ESP",
        "cause": why_they_differ(edition, far),
    }
