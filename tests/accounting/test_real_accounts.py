"""Write-downs, other businesses, unfinished years and the mix of firms. All firms are simulated."""

import pytest

from pvcost.analyses.costs import cost_curves
from tests.support.files import accounts, firm_csv, simulated_accounts
from tests.support.warehouses import built, built_from, flags, load_into, one, unbuilt
from warehouse.queries import fetch_rows
from warehouse.schema.checks import check
from warehouse.settings import Settings

pytestmark = pytest.mark.xdist_group("real_accounts")
BUNDLED_MAKERS = ["JKS", "CSIQ", "TSL", "YGE", "JASO", "LONGI", "TONGWEI"]
# 10 GW made and sold at a core cost of 0.11 USD/W, with half a year's output in stock.
STEADY = {
    **{"revenue": 1600.0, "cogs": 1200.0, "rd": 50.0, "sga": 150.0, "depreciation": 100.0},
    **{"inventory": 600.0, "shipments_module": 1e4},
}


def books(firm, *periods, **changes):
    return [line for period in periods for line in accounts(firm, period, **STEADY | changes)]


@pytest.fixture(scope="module")
def warehouse():
    connection = unbuilt(bundled=True)
    for firm in ("WD", "allowance", "production"):
        for name in {"writedown", "writedown" if firm == "WD" else f"writedown_{firm}"}:
            load_into(connection, simulated_accounts(name).read_text().replace("WD,", f"{firm},"))
    load_into(connection, simulated_accounts("diversified"))
    quarter = {"revenue": 400.0, "cogs": 300.0, "shipments_module": 2500.0, "depreciation": None}
    # Modules are a quarter of cost and a fifth of revenue.
    group = {"revenue": 8000.0, "cogs": 4800.0, "module_revenue": 1600.0, "module_cogs": 1200.0}
    lines = [
        *books("Outside", "2022", inventory_allowance=0.0),
        *books("Outside", "2023", inventory=300.0, writedown_outside_cogs=300.0),
        *accounts("Outside", "2023", inventory_allowance=300.0),
        *books("Group", "2022", "2023", **group, depreciation=400.0, subsidy_in_cogs=800.0),
        *accounts("Group", "2023", production=5000.0),
        *books("NoRevenue", "2022", "2023", module_cogs=600.0),
        *books("TooMuch", "2022", "2023", module_revenue=1700.0),
        *books("Projects", "2022", "2023", shipments_module=11e3, shipments_own_projects=1e3),
        *accounts("Projects", "2023", production=11e3),
        *books("Young", "2023", "2024", module_revenue=1200.0),
        *books("Young", "2024Q3", "2024Q4", "2025Q1", **quarter),
        *books("Spread", "2023", writedown_outside_cogs=40.0),
        *books("Spread", "2023Q3", "2023Q4", **quarter),
        *books("Lapsed", "2022", "2023"),
        *books("Lapsed", "2024Q4", "2025Q1", **quarter),
    ]
    load_into(connection, firm_csv(*lines))
    check(built(connection))
    return connection


def costs(connection, firm, period):
    return one(connection, "mart.firm_costs", firm=firm, period=period)


def warned(connection):
    rows = fetch_rows(connection, "from meta.warnings where check_name like 'production%'")
    return {row.problem.partition(":")[0]: row.problem for row in rows}


@pytest.mark.parametrize(
    ("firm", "period"),
    [
        *((firm, year) for firm in ("allowance", "production") for year in ("2023", "2024")),
        ("Outside", "2023"),
        ("Projects", "2023"),
    ],
)
def test_a_write_down_changes_neither_production_nor_core_cost(warehouse, firm, period):
    row = costs(warehouse, firm, period)
    assert [row.production_mw, row.core_cost_usd_per_w] == pytest.approx([10_000, 0.11])


@pytest.mark.parametrize(
    ("firm", "period", "flag"),
    [
        ("Outside", "2023", "allowance_added_back"),
        ("production", "2023", "production_as_reported"),
        ("Spread", "2023Q4", "writedown_spread"),
    ],
)
def test_what_stands_in_for_a_missing_figure_is_flagged(warehouse, firm, period, flag):
    assert flag in flags(costs(warehouse, firm, period))


def test_only_unexplained_production_is_warned_of(warehouse):
    found = warned(warehouse)
    assert found.keys() == {"WD 2023", "WD 2024", "Group 2023"}
    assert "7,000 MW" in found["WD 2023"]
    assert "inventory_allowance or production" in found["WD 2024"]
    assert "production_uncertain" in flags(costs(warehouse, "WD", "2023"))
    assert "production_differs_from_reported" in flags(costs(warehouse, "Group", "2023"))


def test_modules_bear_their_share_of_cost_and_overheads_follow_revenue(warehouse):
    row = costs(warehouse, "Group", "2023")
    assert [row.shipments_me_mw, row.production_mw] == pytest.approx([10_000, 10_000])
    assert [row.asp_usd_per_w, row.core_cost_usd_per_w] == pytest.approx([0.16, 0.11])
    assert row.period_cost_usd_per_w == pytest.approx(0.2 * 200 / 10_000)
    assert [row.subsidy_usd_per_w, row.depreciation_usd_per_w] == pytest.approx([0.02, 0.01])


def test_a_diversified_firm_is_shown_and_weighted_by_the_watts_it_sold(warehouse):
    assert costs(warehouse, "Conglom", "2024").shipments_me_mw == 2000
    firms = fetch_rows(warehouse, "from mart.firm_costs where in_industry and period = '2024'")
    sold = sum(row.shipments_me_mw for row in firms)
    industry = one(warehouse, "mart.asp_vs_esp", period="2024")
    assert industry.shipments_me_mw == pytest.approx(sold)
    revenue = sum(row.asp_usd_per_w * row.shipments_me_mw for row in firms)
    assert industry.asp_usd_per_w == pytest.approx(revenue / sold)


@pytest.mark.parametrize(
    ("firm", "period", "lacks"),
    [
        ("NoRevenue", "2023", "non_module_revenue_share"),
        ("TooMuch", "2023", "module figures above zero and within the totals"),
        ("Lapsed", "2025Q1", "depreciation"),
    ],
)
def test_what_cannot_be_computed_says_why(warehouse, firm, period, lacks):
    assert one(warehouse, "mart.coverage", firm=firm, period=period).lacks == lacks


def test_a_quarter_of_an_unfinished_year_borrows_from_the_last(warehouse):
    early, before = costs(warehouse, "Young", "2025Q1"), costs(warehouse, "Young", "2024Q4")
    assert early.asp_usd_per_w == before.asp_usd_per_w == pytest.approx(0.75 * 0.16)
    assert early.core_cost_usd_per_w == pytest.approx(0.75 * 0.11)
    assert {"depreciation_from_last_year", "revenue_share_from_last_year"} <= flags(early)
    assert {"depreciation_spread_from_year", "revenue_share_from_year"} <= flags(before)


def test_a_fall_that_no_firm_had_is_put_down_to_the_mix():
    text = simulated_accounts("mix_shift").read_text()
    connection = built_from(text, esp={"excluded_firms": BUNDLED_MAKERS})
    fall = one(connection, "mart.price_falls", from_period="2023", to_period="2024")
    before, after = (costs(connection, "US1", year).to_real for year in ("2023", "2024"))
    # On the same firms, at the mean of their shares, only inflation is left.
    same_firms = (0.35 * 0.30 + 0.65 * 0.15) * (before - after)
    assert fall.price_fall_real_usd_per_w == pytest.approx(0.225 * before - 0.18 * after)
    assert fall.cost_decline_real_usd_per_w + fall.margin_squeeze_real_usd_per_w == pytest.approx(
        same_firms
    )
    assert fall.mix_real_usd_per_w == pytest.approx(fall.price_fall_real_usd_per_w - same_firms)
    assert fall.mix_real_usd_per_w > 0.85 * fall.price_fall_real_usd_per_w
    # Two firms cannot be tested, so the latest period leads.
    assert one(connection, "mart.asp_vs_esp", is_headline=True).period == "2024"


@pytest.mark.parametrize("experience", ["auto", "sample", "world"])
def test_young_records_do_not_make_the_firms_experience_start_from_nothing(experience):
    settings = {"esp": {"excluded_firms": BUNDLED_MAKERS}, "cost_curve": {"experience": experience}}
    connection = built_from(simulated_accounts("three_makers_quarterly").read_text(), **settings)
    curves = cost_curves.analyse(connection, Settings.model_validate(settings))["cost_curves"]
    (headline,) = (curve for curve in curves if curve["is_headline"])
    assert headline["experience_basis"] == experience.replace("auto", "sample")
    assert headline["learning_rate"] == pytest.approx(0.25, abs=0.02)
