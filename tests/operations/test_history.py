"""Runs over time. The figures that these tests load are simulated."""

import json

import duckdb
import pytest

import pvcost
from pvcost.pipeline import run_order
from tests.support.commands import pvcost_command, query
from tests.support.files import firm_csv, market_csv, write
from tests.support.warehouses import one
from warehouse.clock import utc_now
from warehouse.files.integrity import sha256
from warehouse.history import packing

NEW_PRICES = market_csv(
    "module_price,World,2025,0.2,USD/W,2025,owid_2025",
    "module_price,World,2010,3,USD/W,2024,broker",
)


def checksums(home):
    """Of every dataset's rows but for its run's number, and the log of runs."""
    with duckdb.connect() as connection:
        return {
            path.stem: connection.sql(
                f"select columns(lambda name: name <> 'run_id') from '{path}'"
            ).fetchall()
            for path in (home / "exports/latest/parquet").iterdir()
            if path.stem != "meta_runs"
        }


def test_a_run_with_nothing_new_does_nothing_and_says_so(home, monkeypatch):
    monkeypatch.delattr(run_order, "run_now")
    write(home, "pvcost.toml", "# A comment\npublishing.keep_runs = 9\nsources.retries = 1")
    before = sha256(home / "warehouse.duckdb")
    result = pvcost_command("run", "--home", home)
    assert "Nothing is new since run 1" in result.stdout
    assert "six makers" in result.stdout
    assert sha256(home / "warehouse.duckdb") == before


@pytest.mark.unread("datasets", "sections")
def test_a_refused_file_or_a_deleted_report_needs_no_new_fit(home):
    (home / "reports/latest/report.pdf").unlink()
    write(home / "inbox", "broken.csv", "not,a\ntable,of ours")
    outcome = pvcost.run(home)
    assert (outcome.run_id, outcome.is_new) == (1, False)
    assert outcome.report.pdf.exists()


def test_settings_that_a_load_used_and_that_were_undone_do_not_stay_in_the_marts(home):
    before = query(home, "from mart.asp_vs_esp order by period")
    settings = write(home, "pvcost.toml", "esp.tax_rate = 0.4")
    pvcost.load(home=home)
    settings.unlink()
    assert not pvcost.run(home).is_new
    assert query(home, "from mart.asp_vs_esp order by period") == before


@pytest.mark.unread("pdf", "sections")
def test_the_same_inputs_give_the_same_numbers_and_old_runs_are_cleared(home, monkeypatch):
    before = checksums(home)
    monkeypatch.setattr(packing, "BATCHES", (1,))
    first_run = "select * exclude (run_id) from results.hindcasts_by_run where run_id = 1 order by"
    as_packed = query(home, f"{first_run} all")
    assert query(home, f"{first_run} rowid") != as_packed
    write(home, "pvcost.toml", "publishing.keep_runs = 1")
    outcome = pvcost.run(home, force=True)
    assert checksums(home) == before
    assert "no new data or settings" in outcome.report.changes
    assert [path.name for path in home.glob("*/runs/*")] == ["000002", "000002"]
    assert "000001" not in (home / "reports/index.html").read_text()
    assert len(query(home, "select distinct run_id from results.forecasts_by_run")) == 2
    assert query(home, f"{first_run} rowid") == as_packed


@pytest.mark.unread("pdf", "datasets")
def test_a_report_says_what_changed_and_scores_the_earlier_forecast(home, tmp_path):
    prices = write(home / "inbox", "prices.csv", NEW_PRICES)
    digest = sha256(prices)
    write(home / "inbox", "firm.csv", firm_csv("JKS,2025,cogs,12000,million USD,"))
    write(home, "pvcost.toml", "money.base_year = 2020")
    with pvcost.connect(home) as before:
        esp = one(before, "mart.asp_vs_esp", period="2025").esp_usd_per_w
        key = {"series": "World", "year": 2025, "is_headline": True, "scenario": "central"}
        forecast = one(before, "results.forecasts", **key)

    report = pvcost.run(home).report

    assert "one new figure, two revised figures and one changed setting" in report.changes
    assert f"The industry's ESP for 2025 rose from {esp:.3f} to" in report.changes
    page = report.html.read_text(encoding="utf-8")
    assert page.index("Since run 1") < page.index("Do prices cover")
    assert "Earlier reports" in page
    assert all(f"runs/00000{run}/" in (home / "reports/index.html").read_text() for run in (1, 2))
    with pvcost.connect(home) as after:
        assert one(after, "meta.run_inputs", run_id=2, file_name="prices.csv").sha256 == digest
        assert one(after, "meta.runs", run_id=2).seed == 0
        # The forecast was in 2025 dollars, as the new price is; the marts are now in 2020's.
        scored = one(after, "mart.forecast_outcomes", **key)
        assert scored.error == pytest.approx(forecast.median_real_usd_per_w / 0.2 - 1)
        assert scored.is_within_90 == (
            forecast.low_90_real_usd_per_w <= 0.2 <= forecast.high_90_real_usd_per_w
        )


@pytest.mark.unread("pdf", "datasets", "sections")
def test_a_new_base_year_is_not_taken_for_a_move_in_the_forecast(home):
    write(home, "pvcost.toml", "money.base_year = 2010")
    assert (
        "No move shows in the industry's ESP, the learning rate or the forecast"
        in pvcost.run(home).report.changes
    )


@pytest.mark.unread("pdf", "datasets")
def test_as_of_uses_the_data_known_then_and_leaves_the_latest_run(home, tmp_path):
    price = "select value from mart.observations where (series, period) = ('module_price', '2010')"
    price += " and region = 'World'"
    (first,) = pvcost.load(write(tmp_path, "a.csv", NEW_PRICES), home=home).loads
    then = utc_now()
    pvcost.withdraw(first.load_id, home=home)
    pvcost.load(write(tmp_path, "b.csv", NEW_PRICES.replace(",3,", ",4,")), home=home)
    write(home, "pvcost.toml", "esp.tax_rate = 0.3")
    before = sha256(home / "warehouse.duckdb")

    outcome = pvcost.run(home, as_of=then)

    assert query(outcome.home, price) == [{"value": 3}]
    assert query(outcome.home, "from mart.revisions where file_name = 'b.csv'") == []
    pvcost.export(outcome.home)
    assert query(outcome.home, "select max(run_id) as id from meta.runs") == [
        {"id": outcome.run_id}
    ]
    assert "as known on" in outcome.report.html.read_text(encoding="utf-8")
    assert json.loads((outcome.datasets / "datapackage.json").read_text())["run"]["as_of"]
    assert sha256(home / "warehouse.duckdb") == before
    assert (home / "reports/latest").resolve().name == "000001"


@pytest.mark.parametrize(
    ("day", "message"),
    [("2020-01-01", "knew nothing then"), ("2999-01-01", "not come"), ("01/02/2026", "not a date")],
)
def test_as_of_refuses_a_day_that_it_cannot_know(home, day, message):
    result = pvcost_command("run", "--as-of", day, "--home", home)
    assert result.exit_code == 1
    assert message in result.stderr


def test_status_fails_from_a_failed_run_until_the_next_success(home):
    def status():
        result = pvcost_command("status", "--format", "json", "--home", home)
        return result.exit_code, json.loads(result.stdout)["problems"]

    assert status() == (0, [])
    assert pvcost_command("status", "--strict", "--home", home / "mistyped").exit_code == 1
    settings = write(home, "pvcost.toml", "esp.tax_rate = 9")
    assert pvcost_command("run", "--home", home).exit_code == 1
    assert status()[0] == 1
    settings.unlink()
    assert "The last run failed" in status()[1][0]
    pvcost.run(home)
    assert status() == (0, [])


@pytest.mark.unread("pdf", "datasets", "sections")
def test_an_inbox_file_that_changes_during_a_run_waits_for_the_next(home, monkeypatch):
    paths = [write(home / "inbox", name, NEW_PRICES) for name in ("rewritten.csv", "removed.csv")]
    write_outputs = run_order.write_outputs

    def interfere(*arguments):
        paths[0].write_text(NEW_PRICES.replace(",3,", ",3.5,"))
        paths[1].unlink()
        write_outputs(*arguments)

    monkeypatch.setattr(run_order, "write_outputs", interfere)
    pvcost.run(home)
    assert list((home / "inbox").iterdir()) == paths[:1]


@pytest.mark.unread("pdf", "datasets", "sections")
def test_a_new_warehouse_does_not_write_over_the_old_ones_reports(home):
    kept = write(home / "reports/runs/000001", "note.txt", "mine")
    (home / "warehouse.duckdb").unlink()
    assert pvcost.run(home).run_id == 2
    assert kept.exists()
