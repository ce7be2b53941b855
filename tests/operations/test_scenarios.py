"""A run with other settings goes beside the main one."""

import pytest

import pvcost
from tests.support.commands import pvcost_command
from tests.support.files import write
from warehouse.files.integrity import sha256
from warehouse.settings import read_settings
from warehouse.settings.changing import changed_settings


def test_a_scenario_is_a_home_of_its_own_and_leaves_the_main_run(home):
    write(home / "inbox", "waiting.csv", "junk")
    kept = [home / "warehouse.duckdb", home / "reports/latest/report.html"]
    before = list(map(sha256, kept))
    arguments = "--set", "esp.cost_of_capital=0.08", "--name", "cheap", "--home", home
    result = pvcost_command("run", *arguments)
    cheap = home / "scenarios/cheap"
    lower, usual = (pvcost.quote(0.11, home=each).esp_usd_per_w for each in (cheap, home))
    assert list(map(sha256, kept)) == before
    assert (home / "inbox/waiting.csv").exists()
    assert not (home / "pvcost.toml").exists()
    assert read_settings(cheap / "pvcost.toml").esp.cost_of_capital == 0.08
    assert lower < usual
    (line,) = (line for line in result.stdout.splitlines() if "should cost" in line)
    assert line.index(f"{usual:.3f}") < line.index(f"{lower:.3f}")
    assert "scenario cheap" in (cheap / "reports/latest/report.html").read_text("utf-8")
    assert "Warning" not in result.stderr


def test_changes_join_the_users_settings_and_the_defaults(tmp_path):
    path = write(tmp_path, "pvcost.toml", "[esp]\ntax_rate = 0.2\n")
    changes = {
        "esp.cost_of_capital": "8%",
        "esp.excluded_firms": '["YGE"]',
        "esp.firms.FSLR.tax_rate": "0.21",
        "report.currency": "EUR",
        "scenarios.silicon.high.price_usd_per_kg": 30,
        "scenarios.deployment.central.ceiling_tw": "20",
    }
    settings, _ = changed_settings(path, changes)
    esp, scenarios = settings.esp, settings.scenarios
    assert (esp.tax_rate, esp.cost_of_capital, esp.excluded_firms) == (0.2, 0.08, ["YGE"])
    assert (esp.firms["FSLR"].tax_rate, settings.report.currency) == (0.21, "EUR")
    assert [each.price_usd_per_kg for each in scenarios.silicon.values()] == [5, 30]
    assert scenarios.deployment["central"].ceiling_tw == 20


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--set esp.cost_of_captial=0.08", "Did you mean esp.cost_of_capital?"),
        ("--set cost_of_capital=0.08", "Did you mean esp.cost_of_capital?"),
        ("--set eps.tax_rate=0.1", "Did you mean esp.tax_rate?"),
        ("--set esp.cost_of_capital=8", "less than 1"),
        ("--set esp.tax_rate.x=1", "esp.tax_rate"),
        ("--set esp.cost_of_capital", "KEY=VALUE"),
        ("--set esp.tax_rate=0.1 --name ../up", "--name: give"),
        ("--name cheap", "give a setting"),
    ],
)
def test_a_wrong_scenario_is_refused_before_anything_is_written(tmp_path, arguments, message):
    result = pvcost_command("run", *arguments.split(), "--home", tmp_path / "home")
    assert (result.exit_code, message in result.stderr) == (1, True), result.stderr
    assert not (tmp_path / "home").exists()
