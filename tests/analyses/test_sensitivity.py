import pytest

from pvcost.analyses.costs.sensitivity import esp_sensitivity
from tests.analyses.study import assert_rows
from tests.support.warehouses import built_from
from warehouse.queries import fetch_rows
from warehouse.schema.build import relations
from warehouse.settings import Settings

BASE = {
    "cost_of_capital": 0.1,
    "equipment_cost_factor": 0.85,
    "utilisation": 0.9,
    "own_capacity_cost": "within_history",
    "cell_price_ratio": 0.6,
    "wafer_price_ratio": 0.4,
}
CHANGES = {
    ("cost_of_capital", "3 points lower"): {"cost_of_capital": 0.07},
    ("cost_of_capital", "3 points higher"): {"cost_of_capital": 0.13},
    ("equipment_cost_factor", "0.05 lower"): {"equipment_cost_factor": 0.8},
    ("equipment_cost_factor", "0.05 higher"): {"equipment_cost_factor": 0.9},
    ("equipment_cost_path", "by η throughout"): {"equipment_cost_path": "constant"},
    ("equipment_cost_path", "by the costs on record"): {"equipment_cost_path": "evidence"},
    ("utilisation", "a fifth lower"): {"utilisation": 0.72},
    ("utilisation", "halved"): {"utilisation": 0.45},
    ("own_capacity_cost", "the firm's own in all years"): {"own_capacity_cost": "always"},
    ("own_capacity_cost", "the benchmark in all years"): {"own_capacity_cost": "never"},
    ("price_ratios", "a quarter lower"): {"cell_price_ratio": 0.45, "wafer_price_ratio": 0.3},
    ("price_ratios", "a quarter higher"): {"cell_price_ratio": 0.75, "wafer_price_ratio": 0.5},
}
AS_THE_BASE = {"by the costs on record"}


@pytest.fixture(scope="module")
def warehouse():
    return built_from(esp=BASE)


@pytest.fixture(scope="module")
def found(warehouse):
    return esp_sensitivity(warehouse)["esp_sensitivity"]


def tables_behind_the_esp():
    """Those that are stored, in order. To make only these again is quicker than a whole build."""
    needed = {"mart.asp_vs_esp"}
    for relation in reversed(relations()):
        needed |= relation.reads if relation.name in needed else set()
    return [each for each in relations() if each.name in needed and each.kind == "table"]


def industry_with(warehouse, changed):
    """With these settings, and the market's cell and wafer prices moved as far as the ratios."""
    esp = BASE | changed
    warehouse.begin()
    try:
        warehouse.execute("delete from meta.settings")
        warehouse.execute("insert into meta.settings values (?)", [Settings(esp=esp).assumptions()])
        warehouse.execute(
            "update raw.observations set value = value * ? "
            "where series in ('cell_price', 'wafer_price')",
            [esp["cell_price_ratio"] / BASE["cell_price_ratio"]],
        )
        for table in tables_behind_the_esp():
            warehouse.execute(f"create or replace table {table.name} as {table.file.statement}")
        return fetch_rows(warehouse, "from mart.asp_vs_esp")
    finally:
        warehouse.rollback()


@pytest.mark.parametrize(("assumption", "change"), CHANGES)
def test_a_change_gives_what_its_label_would_as_a_setting(warehouse, found, assumption, change):
    actual = dict(warehouse.sql("select period, esp_usd_per_w from mart.asp_vs_esp").fetchall())
    label = {"assumption": assumption, "change": change}
    expected = [
        label
        | {"period": row.period}
        | {"asp_usd_per_w": row.asp_usd_per_w, "esp_usd_per_w": row.esp_usd_per_w}
        | {"gap": (row.asp_usd_per_w - row.esp_usd_per_w) / row.esp_usd_per_w}
        | {"esp_change": (row.esp_usd_per_w - actual[row.period]) / actual[row.period]}
        for row in industry_with(warehouse, CHANGES[assumption, change])
    ]
    assert any(abs(row["esp_change"]) > 1e-4 for row in expected) != (change in AS_THE_BASE)
    assert_rows([row for row in found if label.items() <= row.items()], expected, "period")


def test_a_run_stores_every_change_for_every_period(default):
    rows, periods = default.results("esp_sensitivity"), default.frame("mart.asp_vs_esp").period
    assert rows
    assert sorted((row["assumption"], row["change"], row["period"]) for row in rows) == sorted(
        (*change, period) for change in CHANGES for period in periods
    )
