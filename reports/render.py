"""Writing the latest run's report from the warehouse."""

from dataclasses import replace
from pathlib import Path
from string import ascii_uppercase

from reports.charts.ahead import Studio
from reports.edition import Edition, latest_edition
from reports.front.caution import caution
from reports.front.key_figures import key_figures
from reports.front.overview import Overview, overview
from reports.pdf import write_pdf
from reports.report import HTML_NAME, PDF_NAME, Report
from reports.sections import APPENDIX, SECTIONS
from reports.sections.changes import summary_of_changes
from reports.sections.section import Section
from reports.templating import fill
from warehouse.history.runs import latest_run
from warehouse.queries import Connection, fetch_value


def render_report(
    connection: Connection,
    folder: Path,
    overrides: Path | None = None,
    studio: Studio | None = None,
) -> Report:
    run, cache = latest_run(connection), studio.cache if studio else None
    assert run
    base_year = fetch_value(connection, "select any_value(base_year) from mart.deflators")
    with latest_edition(connection) as edition:
        settings = edition.settings
        front, sections = _drawn(edition, studio)
        report = Report(
            run.run_id,
            settings.report.title,
            run.started_at.date().isoformat(),
            summary_of_changes(edition),
            [section.finding for section in sections if section.finding],
            folder / HTML_NAME,
            folder / PDF_NAME,
            key_figures=key_figures(edition),
            caution=caution(edition),
            currency=settings.report.currency,
        )
        chapters, appendices = _labelled(sections)
        html = fill(
            "report.html",
            overrides,
            cache,
            sections=chapters | appendices,
            chapters=chapters,
            appendices=appendices,
            findings=report.findings,
            changes=report.changes,
            key_figures=report.key_figures,
            caution=report.caution,
            overview=front,
            run=run,
            settings=settings,
            base_year=base_year,
            currency=report.currency,
            per_w=edition.per_watt(),
            real_per_w=edition.per_watt(base_year),
        )
    folder.mkdir(parents=True, exist_ok=True)
    report.html.write_text(html, encoding="utf-8")
    warnings = write_pdf(html, pdf := folder / PDF_NAME, cache)
    report = replace(report, pdf=pdf if pdf.exists() else None, warnings=warnings)
    report.write_summary()
    return report


def _drawn(edition: Edition, studio: Studio | None) -> tuple[Overview | None, list[Section]]:
    """Write page one's chart and the sections. A studio draws their charts meanwhile."""
    front, sections = overview(edition), []
    if studio and front:
        studio.take([front.chart])
    for name in dict.fromkeys(edition.settings.report.sections):
        if section := SECTIONS[name](edition):
            sections.append(section)
            if studio:
                studio.take(section.context.values())
    if studio:
        studio.finish()
    return front, sections


def _labelled(sections: list[Section]) -> tuple[dict[str, Section], dict[str, Section]]:
    """Number the body's sections, and letter the appendix's."""
    body = [each for each in sections if each.name not in APPENDIX]
    appendix = [each for each in sections if each.name in APPENDIX]
    return (
        {str(number): each for number, each in enumerate(body, start=1)},
        dict(zip(ascii_uppercase, appendix, strict=False)),
    )
