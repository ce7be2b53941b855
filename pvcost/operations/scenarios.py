"""A scenario's key figures beside the main run's."""

from pvcost.operations.query import open_if_built
from pvcost.pipeline.outcomes import RunOutcome
from pvcost.pipeline.staleness import reasons_to_refit
from reports.report import SUMMARY_NAME, KeyFigure, Report
from reports.wording import period_name
from warehouse.clock import utc_today
from warehouse.home import Home
from warehouse.settings import read_settings


def beside_main(scenario: RunOutcome, main: Home) -> list[dict[str, str]]:
    has_report = (main.latest_report / SUMMARY_NAME).exists()
    figures = Report.read(main.latest_report).key_figures if has_report else []
    theirs = {figure.name: figure for figure in figures}
    return [
        {
            "figure": figure.label,
            "main run": _in_short(theirs.get(figure.name)),
            f"scenario {scenario.home.name}": _in_short(figure),
        }
        for figure in scenario.report.key_figures
    ]


def _in_short(figure: KeyFigure | None) -> str:
    if figure is None or figure.period is None:
        return "–"
    return " ".join(filter(None, [figure.shown, figure.unit, f"({period_name(figure.period)})"]))


def main_run_caution(main: Home) -> str | None:
    """Say so if the main run differs from a scenario in more than the changed settings."""
    reasons = ["there has been no run"]
    if connection := open_if_built(main):
        with connection:
            settings = read_settings(main.settings)
            reasons = list(reasons_to_refit(connection, main, settings, utc_today()))
    return f"For a fair comparison, do `pvcost run` too: {reasons[0]}." if reasons else None
