"""Filling the templates from the warehouse."""

from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined

from reports import wording
from reports.downloads import csv_address
from reports.pdf import write_pdf
from reports.report import HTML_NAME, PDF_NAME, Report
from reports.sections import SECTIONS
from reports.sections.overview import overview
from warehouse.queries import Connection, fetch_value
from warehouse.run_log import latest_run, run_settings

_FILTERS = (
    csv_address,
    wording.above_or_below,
    wording.learning_cells,
    wording.p_value,
    wording.price_range,
    wording.benchmark_name,
    wording.chance,
    wording.counted,
    wording.in_words,
    wording.listed,
    wording.model_name,
    wording.number,
    wording.origin_name,
    wording.percent,
    wording.period_name,
    wording.price,
    wording.rough_price,
    wording.sentence_case,
    wording.span,
)


def render_report(connection: Connection, folder: Path) -> Report:
    """Write the latest run's report into `folder`."""
    sections = [make_section(connection) for make_section in SECTIONS]
    findings = [section.finding for section in sections if section.finding]
    html = (
        _templates()
        .get_template("report.html")
        .render(
            sections=sections,
            findings=findings,
            overview=overview(connection),
            run=latest_run(connection),
            settings=run_settings(connection),
            base_year=fetch_value(connection, "select any_value(base_year) from mart.deflators"),
        )
    )
    folder.mkdir(parents=True, exist_ok=True)
    (folder / HTML_NAME).write_text(html, encoding="utf-8")
    has_pdf = write_pdf(html, folder / PDF_NAME)
    return Report(findings, folder / HTML_NAME, folder / PDF_NAME if has_pdf else None)


def _templates() -> Environment:
    environment = Environment(
        loader=PackageLoader("reports"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update({function.__name__: function for function in _FILTERS})
    return environment
