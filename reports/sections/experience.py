"""How fast do prices fall with experience?"""

from typing import Any

from reports.charts.experience_curve import NetPrice, experience_curve
from reports.charts.moving_windows import Window, moving_windows
from reports.edition import Edition
from reports.report import Finding
from reports.rows import ExperienceCurve
from reports.sections.section import Section, grouped, omissions, publishers
from reports.wording import benchmark_name, listed, percent, span

_QUESTION = "How fast do prices fall with experience?"
_WINDOWS = "from results.moving_windows where series = 'World' order by window_years, last_year"
_POINTS = """
    select experience.*, net_of_tax(price_real_usd_per_w, export_tax) as net_real_usd_per_w
    from mart.experience
    join results.experience_curves on series = region and method = 'ols_logs'
    where year between first_year and last_year
        and months_covered = 12
        and cumulative_capacity_mw > 0
    order by region desc, year
"""


def section(edition: Edition) -> Section:
    curves = edition.rows(
        ExperienceCurve,
        "from results.experience_curves order by series desc, method <> 'ols_logs', method",
    )
    by_key = {(curve.series, curve.method): curve for curve in curves}
    omitted = omissions(edition, "experience_curves")
    context: dict[str, Any] = {
        "curves": curves,
        "omitted": omitted,
        "line": by_key.get(("World", "ols_logs")),
    }
    if (line := by_key.get(("World", "ols_logs"))) is None:
        finding = Finding(_QUESTION, f"This cannot be said: {omitted[0].reason}.")
        return Section("experience", _QUESTION, context, finding)

    points = edition.rows(NetPrice, _POINTS)
    windows = edition.rows(Window, _WINDOWS)
    breaks = [row.year for row in points if row.region == "World" and not row.continues]
    sources = [source for row in points for source in (row.source_id, row.capacity_source_id)]
    context |= {
        "chart": experience_curve(grouped(points, "region"), line, edition.currency),
        "windows": windows,
        "windows_chart": moving_windows(grouped(windows, "window_years")) if windows else None,
        "publishers": publishers(edition, sources),
    }
    return Section("experience", _QUESTION, context, _finding(line, by_key, breaks))


def _finding(
    line: ExperienceCurve, curves: dict[tuple[str, str], ExperienceCurve], breaks: list[int]
) -> Finding:
    steps = curves.get(("World", "differences"))
    answer = (
        f"After inflation, the world price {_move(line, 0)} per doubling of installed "
        f"capacity, over {span(line.first_year, line.last_year)}."
    )
    details = [
        f"On {line.n} yearly prices, the learning rate is {percent(line.learning_rate, 1)} and the "
        f"progress ratio {line.progress_ratio:.3f} ± {line.progress_ratio_se:.3f}."
    ]
    if breaks:
        details.append(
            f"It counts a step between sources, in {listed(breaks, 3)}, as a price change."
        )
    if steps:
        low, high = percent(steps.learning_rate_low_95), percent(steps.learning_rate_high_95)
        answer += f" Yearly changes allow learning rates from {low} to {high}."
        details.append(
            f"Its error treats the years as independent. Fitted on {steps.n} year-to-year "
            f"changes instead, the learning rate is {percent(steps.learning_rate, 1)}, with a 95% "
            f"interval of {low} to {high}."
        )
    if spot := curves.get(("China", "ols_logs")):
        details.append(
            f"The {benchmark_name(spot.series)} {_move(spot)} per doubling over "
            f"{span(spot.first_year, spot.last_year)} ({spot.n} yearly prices)."
        )
    return Finding(_QUESTION, answer, tuple(details))


def _move(curve: ExperienceCurve, decimals: int = 1) -> str:
    way = "fell" if curve.learning_rate > 0 else "rose"
    return f"{way} {percent(abs(curve.learning_rate), decimals)}"
