import json

import pytest
from pytest import approx

from tests.support.commands import pvcost_command
from tests.support.files import market_csv, write


def test_the_steps_lead_from_cited_figures_to_the_esp(bundled_home):
    result = pvcost_command(
        "explain", "trina solar", 2012, "--format", "json", "--home", bundled_home
    )
    found = json.loads(result.stdout)
    value = {step["step"]: step["value"] for step in found["steps"]}
    assert value["Core cost"] == approx(
        (value["COGM"] - value["Depreciation"]) / value["Production, q"]
    )
    assert value["ESP"] == approx(1.072, abs=5e-4)
    assert all(row["quality"] and row["publisher"] for row in found["filed"])
    assert {row["period"] for row in found["filed"]} == {"2011", "2012"}
    assert "benchmark_capacity_cost" in found["fallbacks"]


@pytest.mark.parametrize(
    ("firm", "period", "code", "words"),
    [
        ("YGE", "2013", 0, "from 2012: core cost -0.1775"),
        ("TONGWEI", "2024", 0, "It lacks: "),
        ("YGE", "2008", 0, "There is no ESP"),
        ("Trina", "2012", 1, "Did you mean TSL?"),
        ("TSL", "Q3-12", 1, "no figures for 2012Q3"),
        ("TSL", "soon", 1, "is not a period"),
    ],
)
def test_what_it_says(bundled_home, firm, period, code, words):
    result = pvcost_command("explain", firm, period, "--home", bundled_home)
    assert result.exit_code == code
    assert words in result.output


def test_a_change_in_the_basis_of_capacity_cost_is_named(home):
    write(home, "pvcost.toml", "esp.own_capacity_cost = 'within_history'")
    write(home / "inbox", "simulated.csv", market_csv("module_price,India,2020,0.3,USD/W,,"))
    assert pvcost_command("load", home / "inbox/simulated.csv", "--home", home).exit_code == 0
    summary = pvcost_command("explain", "CSIQ", 2022, "--home", home).stdout
    assert "changed its basis, and is now the firm's own" in summary
