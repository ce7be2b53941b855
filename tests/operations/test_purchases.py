"""Simulated purchases reach the report, and nothing that is handed to others."""

import json
import shutil
from datetime import date

import pytest

import pvcost
from tests.operations.test_messages import JOBS, mailbox, webhook  # noqa: F401
from tests.support.commands import pvcost_command, query
from tests.support.files import REPOSITORY, write
from warehouse.errors import PvcostError
from warehouse.home import Home
from warehouse.scheduling.job_log import JobEntry
from warehouse.scheduling.messages import tell_someone
from warehouse.settings import read_settings

BOOK = REPOSITORY / "tests/etl/cases/purchases-displace-the-benchmark/a.csv"
ORDERS = BOOK.read_text(encoding="utf-8").replace("Birch PV", "<b>Birch</b>")
SECRETS = (b"<b>Birch", b"Alder Solar", b"Cedar Energy", b"secretbook")


@pytest.fixture(scope="module")
def buyer(bundled_home, tmp_path_factory):
    """A home whose first orders were loaded by hand, and the rest from the inbox."""
    folder = tmp_path_factory.mktemp("buyer")
    home = shutil.copytree(bundled_home, folder / "home", symlinks=True)
    first = write(folder, "secretbook_1.csv", "\n".join(ORDERS.splitlines()[:6]))
    options = "--purchases", "--freight", 0.01, "--duty", 0, "--remember", "secretbook_*"
    assert pvcost_command("load", first, *options, "--home", home).exit_code == 0
    write(home / "inbox", "secretbook_2.csv", ORDERS)
    (home / "views").mkdir()
    write(home / "views", "mine.sql", "from mart.purchases")
    write(home / "views", "onward.sql", "select supplier from custom.mine")
    write(home / "views", "market.sql", "from mart.asp_vs_esp")
    pvcost.run(home)
    return home


@pytest.fixture
def copy(buyer, tmp_path):
    return shutil.copytree(buyer, tmp_path / "copy", symlinks=True)


def test_purchases_are_weighted_by_volume_and_change_no_other_figure(buyer):
    (march,) = query(buyer, "from mart.purchases_by_month where period = '2024-03'")
    assert (round(march["price_per_w"], 4), march["compared_with_esp_mw"]) == (0.1294, 49.2)
    assert query(buyer, "from results.changes") == []


@pytest.mark.unread("pdf", "datasets", "sections")
def test_a_run_after_purchases_alone_counts_their_loads(copy):
    changes = json.loads((copy / "reports/latest/summary.json").read_text())["changes"]
    assert ": two new loads. No move shows" in changes
    (last,) = query(copy, "select max(load_id) as id from meta.loads")
    pvcost.withdraw(last["id"], home=copy)
    assert ": one withdrawn load. No move shows" in pvcost.run(copy).report.changes


def test_the_report_has_them_as_text(buyer, bundled_home):
    html = (buyer / "reports/latest/report.html").read_text(encoding="utf-8")
    (total,) = query(buyer, "select sum(above_market_usd) as above from mart.purchases")
    assert f"You paid {-total['above']:,.0f} USD less than the market, on the 301.2 MW" in html
    assert "&lt;b&gt;Birch" in html
    assert "<b>Birch" not in html
    assert "Your purchases, FOB" in html
    assert b"Your purchases" not in (bundled_home / "reports/latest/report.html").read_bytes()


def test_no_export_has_them(buyer):
    files = [*(buyer / "exports/latest").glob("csv/*"), buyer / "exports/latest/datapackage.json"]
    files += [buyer / "reports/latest/summary.json", buyer / "reports/index.html"]
    assert [file for file in files if any(each in file.read_bytes() for each in SECRETS)] == []
    assert [file.name for file in files if "custom" in file.name] == ["custom_market.csv"]
    for table in ("raw.purchases", "purchases_by_month", "custom.onward", "meta.loads"):
        with pytest.raises(PvcostError, match="private"):
            pvcost.export(buyer, excel=buyer.parent / "out.xlsx", tables=[table])


@pytest.mark.unread("pdf", "sections")
def test_a_setting_puts_them_in_the_datasets(copy):
    with (copy / "pvcost.toml").open("a") as settings:
        settings.write("\n[publishing]\npurchases = true\n")
    pvcost.export(copy)
    assert b"Birch" in (copy / "exports/latest/csv/mart_purchases.csv").read_bytes()


@pytest.mark.parametrize("is_shared", [False, True])
def test_messages_have_them_only_by_a_setting(copy, webhook, mailbox, is_shared):  # noqa: F811
    notify = f"reports = true\nwebhook_files = true\npurchases = {json.dumps(is_shared)}"
    write(copy, "pvcost.toml", f"{JOBS}[notify]\n{notify}{mailbox.settings}")
    settings, reason = read_settings(copy / "pvcost.toml"), write(copy, "why.txt", "Birch, 0.128")
    for outcome, refused in (("failed", []), ("succeeded", [reason])):
        entry = JobEntry("report", outcome, "2026-12-24", 1, 1, "Birch, 0.128")
        tell_someone(entry, refused, Home(copy), settings, date(2026, 12, 24))
    *failures, report = (json.loads(request.body) for request in webhook.requests)
    assert ["Birch" in each["text"] for each in failures] == [is_shared] * 2
    assert len(report["files"]) == len(list(mailbox.mails[-1].iter_attachments())) == 2 * is_shared
    assert ("is not attached" in report["text"]) != is_shared


@pytest.mark.parametrize("has_record", [True, False])
def test_a_restore_brings_them_back_as_purchases(copy, has_record):
    counts = "select count(*) as orders, (select count(*) from mart.revisions) from mart.purchases"
    before = query(copy, counts)
    (copy / "warehouse.duckdb").unlink()
    if not has_record:
        shutil.rmtree(copy / "record")
        (copy / "pvcost.toml").unlink()
    pvcost_command("restore", "--home", copy)
    assert query(copy, counts) == before
    assert query(copy, "from meta.run_inputs where file_name = '(purchases)'") == []
