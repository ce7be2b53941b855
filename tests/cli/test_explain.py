import json

import pytest
from pytest import approx

import pvcost
from tests.support.commands import pvcost_command
from tests.support.files import accounts, firm_csv, market_csv, write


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
        ("DQ", "2025", 0, "ESP 8.0626 USD/kg, ASP 5.2516 USD/kg"),
        ("DQ", "2019", 0, "It lacks: opening inventory, shipments_polysilicon"),
        ("LONGI", "2025", 0, "with the allowance added back; in watts at 2024's average cost"),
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


def steps_of(found):
    return {step.step: step for step in found.steps}


def test_polysilicon_is_explained_by_the_kilogram(bundled_home):
    found = pvcost.explain("DQ", 2025, bundled_home)
    value = {step.step: step.value for step in found.steps}
    per_kg = (value["COGM"] - value["Depreciation"]) * 1000 / value["Production, q"]
    assert value["Core cost"] == approx(per_kg)
    assert value["ESP"] == approx(8.063, abs=5e-4)
    assert not [step for step in found.steps if "W" in step.unit]
    assert {"production_polysilicon", "polysilicon_equipment_cost"} <= {
        figure["item"] for figure in found.filed
    }
    assert "esp.equipment_cost_factor" not in found.settings


def test_a_source_has_its_address_or_else_its_note(bundled_home, bundled):
    query = "select source_id, coalesce(url, note) from mart.sources"
    address = dict(bundled.execute(query).fetchall())
    arguments = "explain", "DQ", 2020, "--home", bundled_home
    text = pvcost_command(*arguments).stdout
    filed = json.loads(pvcost_command(*arguments, "--format", "json").stdout)["filed"]
    assert {bool(figure["url"]) for figure in filed} == {True, False}
    for figure in filed:
        assert (figure["url"] or figure["note"]) == address[figure["source_id"]]
        assert address[figure["source_id"]] in text


def test_an_assumption_is_shown_only_where_the_figures_rest_on_it(bundled_home):
    early, late = (pvcost.explain("TSL", year, bundled_home) for year in (2012, 2025))
    assert steps_of(early)["Equipment factor, eta"].value == 0.79
    assert early.settings["esp.equipment_cost_factor"] == 0.79
    for step in ("Equipment factor, eta", "Equipment, v_e", "Cell price ratio"):
        assert steps_of(late)[step].value is None
    assert not {"esp.equipment_cost_factor", "esp.cell_price_ratio"} & late.settings.keys()
    assert pvcost.explain("JKS", 2012, bundled_home).settings["esp.cell_price_ratio"] == 0.55
    assert early.cautions == []


def test_it_says_when_the_file_or_the_last_run_has_other_settings(home, tmp_path):
    write(home, "pvcost.toml", "esp.tax_rate = 0.3\nesp.firms.TSL.cost_of_capital = 0.08")
    edited = pvcost.explain("TSL", 2012, home)
    assert edited.settings["esp.cost_of_capital"] == 0.13
    assert edited.cautions == [
        "pvcost.toml differs: it gives esp.firms.TSL.cost_of_capital = 0.08 (here 0.13), "
        "esp.tax_rate = 0.3 (here 0.15). `pvcost run` applies it."
    ]
    assert edited.cautions[0] in repr(edited)

    prices = market_csv("module_price,India,2019,0.3,USD/W,,simulated")
    pvcost.load(write(tmp_path, "simulated.csv", prices), home=home)
    loaded = pvcost.explain("TSL", 2012, home)
    assert loaded.settings["esp.firms.TSL.cost_of_capital"] == 0.08
    assert steps_of(loaded)["Cost of capital, r"].how == "settings: esp.firms.TSL.cost_of_capital"
    assert loaded.cautions == [
        "The last run differs: its report used esp.cost_of_capital = 0.13 (here 0.08), "
        "esp.tax_rate = 0.15 (here 0.3).",
        "Figures were loaded or withdrawn after the last run, so its report may differ.",
    ]

    write(home, "pvcost.toml", "esp.tax_rate = ")
    assert "do not rest on pvcost.toml" in pvcost.explain("TSL", 2012, home).cautions[0]


def test_the_basis_of_inventory_is_given_for_both_ends(home, tmp_path):
    books = {"revenue": 160, "cogs": 120, "rd": 5, "sga": 15, "depreciation": 10}
    books |= {"inventory": 60, "shipments_module": 1000}
    lines = accounts("Moved", 2022, "million CNY", inventory=400, inventory_allowance=7)
    lines += accounts("Moved", 2023, **books, inventory_allowance=2)
    for year in (2022, 2023):
        lines += accounts("Split", year, inventory=60, inventory_raw=20)
    lines += accounts("Split", "2023Q1", **books)
    lines += accounts("Split", "2023Q2", **books, inventory_raw=10)
    pvcost.load(write(tmp_path, "simulated.csv", firm_csv(*lines)), home=home)

    moved, split = pvcost.explain("Moved", 2023, home), pvcost.explain("Split", "2023Q2", home)
    assert [tuple(end.values()) for end in moved.inventory + split.inventory] == [
        ("opening", "2022", "total", False, "CNY", True, "2023"),
        ("closing", "2023", "total", False, None, True, "2023"),
        ("opening", "2023Q1", "goods", True, None, False, "2023Q1"),
        ("closing", "2023Q2", "goods", False, None, False, "2023Q2"),
    ]
    assert "the total, with raw materials; converted from CNY at 2022's" in repr(moved)
    splits = {figure["period"] for figure in split.filed if figure["item"] == "inventory_raw"}
    assert splits == {"2022", "2023", "2023Q2"}
