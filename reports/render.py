"""Writing the latest run's report from the warehouse."""

from itertools import count
from pathlib import Path
from string import ascii_uppercase

from reports.pdf import write_pdf
from reports.report import HTML_NAME, PDF_NAME, Report
from reports.sections import SECTIONS
from reports.sections.changes import summary_of_changes
from reports.sections.overview import overview
from reports.sections.section import Section
from reports.templating import fill
from warehouse.history.runs import latest_run, run_settings
from warehouse.queries import Connection, fetch_value


def render_report(connection: Connection, folder: Path, overrides: Path | None = None) -> Report:
    run, settings = latest_run(connection), run_settings(connection)
    assert run
    chosen = (SECTIONS[name](connection) for name in dict.fromkeys(settings.report.sections))
    sections = [section for section in chosen if section]
    findings = [section.finding for section in sections if section.finding]
    changes = summary_of_changes(connection)
    html = fill(
        "report.html",
        overrides,
        sections=_labelled(sections),
        findings=findings,
        changes=changes,
        overview=overview(connection),
        run=run,
        settings=settings,
        base_year=fetch_value(connection, "select any_value(base_year) from mart.deflators"),
    )
    folder.mkdir(parents=True, exist_ok=True)
    (folder / HTML_NAME).write_text(html, encoding="utf-8")
    warnings = write_pdf(html, folder / PDF_NAME)
    pdf = folder / PDF_NAME if (folder / PDF_NAME).exists() else None
    date = run.started_at.date().isoformat()
    report = Report(
        run.run_id,
        settings.report.title,
        date,
        changes,
        findings,
        folder / HTML_NAME,
        pdf,
        warnings,
    )
    report.write_summary()
    return report


def _labelled(sections: list[Section]) -> dict[str, Section]:
    numbers, letters = map(str, count(1)), iter(ascii_uppercase)
    return {
        next(letters if each.title.startswith("Appendix") else numbers): each for each in sections
    }
