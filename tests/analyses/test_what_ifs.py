"""The grid against the marts, built again with those settings."""

import pytest

from tests.support.warehouses import built_from, one


@pytest.mark.parametrize(("rate", "utilisation"), [(0.04, 0.4), (0.2, 0.85)])
def test_a_cell_is_what_those_settings_give(bundled, rate, utilisation):
    cell = one(bundled, "results.capital_what_ifs", cost_of_capital=rate, utilisation=utilisation)
    changed = built_from(esp={"cost_of_capital": rate, "utilisation": utilisation})
    before, after = (one(each, "mart.asp_vs_esp", is_headline=True) for each in (bundled, changed))
    month = one(bundled, "results.monthly_costs", is_headline=True)
    scale = after.capacity_cost_usd_per_w / before.capacity_cost_usd_per_w
    assert cell.accounts_gap == pytest.approx(after.gap)
    assert cell.esp_export_usd_per_w == pytest.approx(cell.esp_usd_per_w * 0.96 / 0.885)
    assert cell.esp_usd_per_w - month.esp_usd_per_w == pytest.approx(
        month.capacity_cost_usd_per_w * (scale - 1)
    )


def test_a_materials_price_moves_its_bill_by_the_grams_in_a_watt(bundled):
    month = one(bundled, "mart.material_bills", period="2026-11")
    grams = one(bundled, "mart.observations", series="silicon_use", period="2025").value
    row = one(bundled, "results.material_what_ifs", material="silicon", price_usd=13)
    change = (13 - month.polysilicon_usd_per_kg) * grams / 1e3
    assert row.esp_change_usd_per_w == pytest.approx(change)
    assert row.esp_export_change_usd_per_w == pytest.approx(change * 0.96 / 0.885)
