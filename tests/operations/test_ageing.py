"""A home that is left alone knows its age."""

import json
import shutil
from datetime import date

import pytest
from python_calamine import CalamineWorkbook

import pvcost
from reports.render import render_report
from tests.support.commands import pvcost_command
from tests.support.report_text import pdf_pages
from warehouse.connections import open_writable


def status(home, day, *flags):
    arguments = "status", "--format", "json", "--home", home, *flags
    result = pvcost_command(*arguments, env={"PVCOST_TODAY": day})
    return result.exit_code, json.loads(result.stdout)


def report_on(day, home, tmp_path):
    """The bundled run's report, had the run been made on another day."""
    with open_writable(shutil.copy(home / "warehouse.duckdb", tmp_path)) as connection:
        connection.execute("update meta.runs set started_at = ?", [day])
        report = render_report(connection, tmp_path / "report")
    figures = {figure.name: figure for figure in report.key_figures}
    return report, figures, " ".join(report.html.read_text(encoding="utf-8").split())


@pytest.mark.unread("datasets")
def test_a_run_in_2029_says_how_old_it_is(home, monkeypatch):
    monkeypatch.setenv("PVCOST_TODAY", "2029-03-05")
    outcome = pvcost.run(home)
    report, figures = outcome.report, {each.name: each for each in outcome.report.key_figures}
    assert report.date == "2029-03-05"
    assert "for 2025, which ended 39 months ago. The spot price is 28 months old" in report.caution
    assert "the accounts of Canadian Solar, JA Solar and 4 others" in report.caution
    assert figures["price_in_12_months"].value is None
    assert "Load module prices in China after November 2026" in figures["price_in_12_months"].sample
    assert figures["price_in_10_years"].label == "Price in 6 years"
    assert " by " not in figures["sustainable_price"].sample
    assert "in a year" not in report.findings[2].answer
    front, *others = pdf_pages(home)
    assert report.caution in front
    assert "Cash cost is that of production alone" in front
    assert "Target, 2025 USD/W 2029 2030 2031 2035" in " ".join(others)
    assert "this month" not in " ".join(others)
    assert not pvcost.run(home).is_new


@pytest.mark.unread("pdf")
def test_twelve_months_count_from_the_report_and_cite_their_own_horizon(bundled_home, tmp_path):
    report, figures, text = report_on(date(2027, 6, 1), bundled_home, tmp_path)
    query = "from results.monthly_scores where horizon_months = 19 and region = 'China'"
    record = pvcost.sql(f"{query} and series = 'module_price'", home=bundled_home)
    year = figures["price_in_12_months"]
    assert (year.period, year.tests) == ("2028-06", record.forecasts[0])
    assert "by June 2027" in figures["sustainable_price"].sample
    assert report.findings[2].answer.startswith("Against November 2026, the Chinese spot price")
    assert ("Forecast, May 2027" in text, "Forecast, June 2027" in text) == (False, True)


@pytest.mark.unread("pdf")
def test_when_every_forecast_has_passed_there_is_none(bundled_home, tmp_path):
    report, figures, text = report_on(date(2036, 1, 2), bundled_home, tmp_path)
    assert [name for name, each in figures.items() if each.value is None] == [
        "price_in_12_months",
        "price_in_10_years",
    ]
    assert "no current forecast: the last one ends with 2035. Load" in report.findings[2].answer
    assert "How much will the world build?" not in text
    assert "ESP in 2035" not in text


@pytest.mark.parametrize(
    ("day", "reasons"),
    [("2026-12-31", []), ("2027-01-01", ["the last report is of another month"])],
)
def test_a_new_month_needs_a_new_report(bundled_home, day, reasons):
    assert status(bundled_home, day)[1]["run_needed"] == reasons


def test_a_figure_that_falls_due_needs_a_new_report(home):
    with open_writable(home / "warehouse.duckdb") as connection:
        connection.execute("update meta.runs set started_at = '2026-12-15'")
    assert status(home, "2026-12-15")[1]["run_needed"] == []
    assert "fallen due" in status(home, "2026-12-16")[1]["run_needed"][0]


def test_status_lists_what_is_due_and_fails_for_it_only_when_asked(bundled_home):
    code, state = status(bundled_home, "2029-03-05")
    first = state["due"][0]
    assert (code, state["healthy"]) == (0, True)
    assert (first["input"], first["latest_period"]) == ("module_price in China", "2026-11")
    assert (first["due_on"], first["how_to_get"]) == ("2027-02-14", "pvcost refresh ember")
    query = "sql", "from mart.due", "--format", "json", "--home", bundled_home
    listed = pvcost_command(*query, env={"PVCOST_TODAY": "2029-03-05"})
    assert json.loads(listed.stdout) == state["due"]
    assert status(bundled_home, "2029-03-05", "--fresh")[0] == 1
    assert status(bundled_home, "2026-05-01", "--fresh")[0] == 0


@pytest.mark.parametrize(
    ("day", "flags", "last"),
    [
        ("2026-12-31", [], ["2025", "2026Q1", "2026Q2", "2026Q3"]),
        ("2027-01-01", [], ["2025", "2026"]),
        ("2029-04-01", ["--quarters"], ["2028Q4", "2029Q1"]),
    ],
)
def test_the_template_reaches_the_last_finished_quarter(tmp_path, day, flags, last):
    path = tmp_path / "firms.xlsx"
    pvcost_command("template", "firms", path, *flags, env={"PVCOST_TODAY": day})
    headings = CalamineWorkbook.from_path(path).get_sheet_by_name("Figures").to_python()[0]
    assert headings[-len(last) - 2 : -2] == last
