import json
import subprocess
import sys

import pytest

import pvcost
from tests.support.commands import pvcost_command, query
from tests.support.files import write


def test_a_first_run_prints_the_findings_and_both_paths(tmp_path):
    command = [sys.executable, "-m", "pvcost", "run"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    assert "six makers" in done.stdout
    for name in ("report.html", "report.pdf"):
        path = tmp_path / "pvcost-data/reports/latest" / name
        assert str(path) in done.stdout
        assert path.stat().st_size > 20_000
    assert all(line.endswith("...") for line in done.stderr.splitlines())


def test_version():
    assert pvcost_command("--version").stdout == f"pvcost {pvcost.__version__}\n"


@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        (["sql", "selec 1"], 1, "syntax error"),
        (["sql", "from mart.nothing"], 1, "does not exist"),
        (["sql", "drop view mart.asp_vs_esp"], 1, "read-only"),
        (["sql", "select 1", "--format", "xml"], 2, "xml"),
        (["load", "absent.csv"], 1, "absent.csv"),
        (["load"], 2, "Missing argument"),
    ],
)
def test_a_mistake_gets_a_message_and_an_exit_code(home, arguments, code, message):
    result = pvcost_command(*arguments, "--home", home)
    assert (result.exit_code, result.stdout) == (code, "")
    assert message in result.stderr


def test_sql_writes_no_files(bundled_home, tmp_path):
    copy = f"copy mart.firms to '{tmp_path}/out.csv'"
    assert pvcost_command("sql", copy, "--home", bundled_home).exit_code == 1
    assert not list(tmp_path.iterdir())


def test_sql_formats(bundled_home):
    def printed(style):
        sql = "select '=1+1' as firm, -0.5 as gap, null as note"
        return pvcost_command("--home", bundled_home, "sql", sql, "--format", style).stdout

    assert json.loads(printed("json")) == [{"firm": "=1+1", "gap": -0.5, "note": None}]
    assert printed("csv") == "firm,gap,note\n'=1+1,-0.5,\n"
    assert printed("table").splitlines()[2] == "=1+1  -0.5"


def test_options_supply_what_a_file_does_not_say(home, tmp_path):
    prices = write(tmp_path, "prices.csv", "year,value\n2020,250\n")
    options = ["--series", "module_price", "--region", "Peru", "--unit", "USD/kW"]
    result = pvcost_command("load", prices, *options, "--price-year", 2022, "--home", home)
    assert "1 new" in result.stdout
    sql = "select value, unit, price_year from mart.observations where region = 'Peru'"
    assert query(home, sql) == [{"value": 0.25, "unit": "USD/W", "price_year": 2022}]


def test_status_says_when_a_run_is_needed(home, monkeypatch):
    def reasons():
        return json.loads(pvcost_command("status", "--format", "json").stdout)["run_needed"]

    monkeypatch.setenv("PVCOST_HOME", str(home))
    assert reasons() == []
    write(home, "pvcost.toml", "esp.tax_rate = 0.25")
    assert reasons() == ["the settings changed after the last run"]
    assert "pvcost run" in pvcost_command("status").stdout


def test_report_renders_again_without_a_new_run(home, tmp_path):
    (home / "reports/latest/report.html").unlink()
    assert pvcost_command("report", "--home", home, "--output", tmp_path / "out").exit_code == 0
    assert "six makers" in (tmp_path / "out/report.html").read_text(encoding="utf-8")
    assert len(query(home, "from meta.runs")) == 1


def test_init_never_overwrites(tmp_path):
    pvcost_command("init", "--home", tmp_path)
    assert "# cost_of_capital = 0.13" in (tmp_path / "pvcost.toml").read_text()
    write(tmp_path, "pvcost.toml", "# mine")
    pvcost_command("init", "--home", tmp_path)
    assert (tmp_path / "pvcost.toml").read_text() == "# mine"
