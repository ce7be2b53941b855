"""`pvcost load`, `withdraw` and `template` as a user runs them. All figures are made up."""

import hashlib
import re
import shlex

import openpyxl
import pytest

from tests.support.commands import pvcost_command, query
from tests.support.files import market_csv, write

REVISION = market_csv(
    "module_price,China,2024-01,0.125,USD/W,,mine", "module_price,Peru,2024,0.2,USD/W,,mine"
)
PRICE = """
    select value from mart.observations
    where series = 'module_price' and region = 'China' and period = '2024-01'
"""


def test_a_dry_run_shows_the_changes_and_makes_none(home, tmp_path):
    before = (home / "warehouse.duckdb").read_bytes()
    result = pvcost_command("load", write(tmp_path, "a.csv", REVISION), "--dry-run", "--home", home)
    assert "1 new and 1 revised" in result.stdout
    assert "module_price China 2024-01: 0.125 USD/W (was " in result.stdout
    assert (home / "warehouse.duckdb").read_bytes() == before
    assert not (home / "archive").exists()


def test_a_load_is_archived_and_can_be_withdrawn_and_restored(home, tmp_path):
    bundled, path = query(home, PRICE), write(tmp_path, "a.csv", REVISION)
    pvcost_command("load", path, "--home", home)
    digest = hashlib.sha256(REVISION.encode()).hexdigest()
    assert (home / "archive" / digest / "a.csv").read_text() == REVISION

    (load,) = query(home, "select load_id from meta.loads where origin = 'user'")
    assert pvcost_command("withdraw", load["load_id"], "--home", home).exit_code == 0
    assert query(home, PRICE) == bundled
    assert len(query(home, "from mart.revisions where withdrawn_at is not null")) == 2
    assert "already withdrawn" in pvcost_command("withdraw", load["load_id"], "--home", home).stderr

    pvcost_command("load", home / "archive" / digest / "a.csv", "--home", home)
    assert query(home, PRICE) == [{"value": 0.125}]


def test_gigawatts_declared_as_megawatts_are_stopped(home, tmp_path):
    path = write(tmp_path, "a.csv", market_csv("cumulative_capacity,World,2022,1060,MW,,mine"))
    result = pvcost_command("load", path, "--home", home)
    assert result.exit_code == 1
    assert "another unit" in result.stderr


def test_a_filled_in_template_loads_back_and_gives_an_esp(home, tmp_path):
    path = tmp_path / "firms.xlsx"
    made = pvcost_command("template", "firms", path, "--firm", "002459")
    assert made.exit_code == 0, made.output
    book = openpyxl.load_workbook(path)
    figures = {"revenue": 300, "cogs": 250, "rd": 5, "sga": 15, "depreciation": 50}
    figures |= {"inventory": 25, "shipments_module": 1000}
    for row in book["Figures"].iter_rows(min_row=2):
        row[3].value = row[4].value = figures.get(row[1].value)
    book.save(path)

    assert pvcost_command("load", path, "--home", home).exit_code == 0
    (costs,) = query(home, "from mart.firm_costs where firm = '002459' and esp_usd_per_w > 0")
    assert costs["core_cost_usd_per_w"] == pytest.approx(0.2)
    assert pvcost_command("template", "firms", path).exit_code == 1


def test_the_inbox_loads_without_a_run_and_a_refusal_fails_the_command(home):
    write(home / "inbox", "good.csv", market_csv("module_price,Peru,2020,0.3,USD/W,,"))
    write(home / "inbox", "bad.csv", market_csv("module_price,Peru,2021,-1,USD/W,,"))
    result = pvcost_command("load", "--inbox", "--home", home)
    assert result.exit_code == 1
    assert "These files were refused: bad.csv" in result.stderr
    assert query(home, "select value from mart.observations where region = 'Peru'") == [
        {"value": 0.3}
    ]
    assert "Refused:   bad.csv" in pvcost_command("status", "--home", home).stdout
    assert "The inbox is empty" in pvcost_command("load", "--inbox", "--home", home).stdout


def test_options_that_are_remembered_serve_next_months_file_in_the_inbox(home, tmp_path):
    write(home, "pvcost.toml", "# Mine\n[money]\nbase_year = 2020\n")
    first = write(tmp_path, "spot 1.csv", "Month,A,B\n2024-01,9,0.2\n2024-02,9,0.3\n")
    options = "--column", "B=module_price", "--region", "Peru", "--unit", "USD/W", "--home", home
    assert "does not match" in pvcost_command("load", first, *options, "--remember", "x*").stderr
    result = pvcost_command("load", first, *options, "--remember", "Spot *.csv")
    assert "module_price Peru, USD/W: 0.2 in 2024-01 ... 0.3 in 2024-02" in result.stdout
    assert (home / "pvcost.toml").read_text().startswith("# Mine\n[money]\nbase_year = 2020\n")

    write(home / "inbox", "spot 2.csv", "Month,A,B\n2024-03,9,0.25\n")
    assert pvcost_command("load", "--inbox", "--home", home).exit_code == 0
    stored = query(
        home, "select value from mart.observations where region = 'Peru' order by period"
    )
    assert [row["value"] for row in stored] == [0.2, 0.3, 0.25]


def test_the_command_in_a_refusal_works(home, tmp_path):
    text = 'Item,2023Q1,2023Q2,2023Q3\n"Revenue, USD million",20,42,65\n'
    refused = pvcost_command("load", write(tmp_path, "a b.csv", text), "--home", home).stderr
    command = re.search("Try: pvcost (.*)", refused)[1].replace("FIRM", "Alder")
    result = pvcost_command(*shlex.split(command), "--home", home)
    assert "Alder revenue, USD: 20,000,000 in 2023Q1 ... 23,000,000 in 2023Q3" in result.stdout
