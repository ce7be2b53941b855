"""A figure that is missing never passes for nil or one without a flag. All firms are simulated."""

import pytest

from tests.marts.comparing import assert_row, close, keyed
from tests.marts.simulating import ESP
from tests.support.files import accounts, firm_csv
from tests.support.warehouses import built_from, flags, one

pytestmark = pytest.mark.xdist_group("marts_firms_unknowns")
STEADY = {"revenue": 160, "cogs": 120, "rd": 5, "sga": 15, "depreciation": 10, "inventory": 60}
STEADY |= {"shipments_module": 100}
# The allowance at the ends of 2010 and 2011.
ALLOWANCES = {
    "both": (6, 18),
    "from_nil": (0, 12),
    "closing": (None, 18),
    "opening": (6, None),
    "neither": (None, None),
}
# What each firm gives for 2010 alone, and the flag that 2011 then has.
ONCE = {
    "writedown_outside_cogs": "writedown_unknown",
    "shipments_cell": "cells_or_wafers_unknown",
    "shipments_wafer": "cells_or_wafers_unknown",
    "shipments_cell_wafer": "cells_or_wafers_unknown",
    "shipments_own_projects": "own_projects_unknown",
    "module_revenue": "revenue_share_unknown",
}


@pytest.fixture(scope="module")
def warehouse():
    lines = []
    for firm, ends in ALLOWANCES.items():
        for year, allowance in zip((2010, 2011), ends, strict=True):
            lines += accounts(firm, year, **STEADY, inventory_allowance=allowance)
    for item in ONCE:
        lines += accounts(item, 2010, **STEADY, **{item: 20}) + accounts(item, 2011, **STEADY)
    lines += accounts("quarterly", 2010, inventory=60, inventory_allowance=6)
    for quarter in ("2011Q1", "2011Q2"):
        lines += accounts("quarterly", quarter, **STEADY)
    lines += accounts("no_rate", 2011, **STEADY)
    lines += accounts("no_rate", 2011, "million EUR", writedown_outside_cogs=9)
    lines += accounts("unweighed", "2011H1", revenue=80, non_module_revenue_share=10)
    lines += accounts("unweighed", "2011H2", non_module_revenue_share=50)
    return built_from(firm_csv(*lines), bundled=False, esp=ESP)


def test_an_allowance_counts_only_where_it_is_known_at_both_ends(warehouse):
    columns = "opening_allowance, closing_allowance, flags"
    where = f"period = '2011' and firm in {list(ALLOWANCES)}"
    total = "inventory_includes_raw_materials"
    assert keyed(warehouse, "mart.firm_inventory", "firm", columns, where) == {
        "both": (6e6, 18e6, {total, "allowance_added_back"}),
        "from_nil": (0, 12e6, {total, "allowance_added_back"}),
        "closing": (None, None, {total, "allowance_assumed"}),
        "opening": (None, None, {total, "allowance_assumed"}),
        "neither": (None, None, {total}),
    }
    assert keyed(warehouse, "mart.firm_costs", "firm", "production_mw", where) == close(
        dict.fromkeys(ALLOWANCES, 100)
        | {"both": 100 + 78 / 1.08 - 66 / 1.2, "from_nil": 100 + 72 / 1.08 - 60 / 1.2}
    )
    meaning = one(warehouse, "mart.flag_meanings", flag="allowance_added_back").meaning
    assert "upper bound" in meaning


@pytest.mark.parametrize("period", ["2011Q1", "2011Q2"])
def test_a_year_ends_allowance_is_not_carried_into_later_quarters(warehouse, period):
    row = one(warehouse, "mart.firm_inventory", firm="quarterly", period=period)
    assert_row(row, opening_allowance=None, closing_allowance=None)
    assert "allowance_assumed" in flags(row)


@pytest.mark.parametrize(("item", "flag"), ONCE.items())
def test_what_a_firm_gives_for_some_years_is_unknown_in_the_others(warehouse, item, flag):
    assert flag in flags(one(warehouse, "mart.firm_production", firm=item, period="2011"))
    assert flag not in flags(one(warehouse, "mart.firm_production", firm=item, period="2010"))
    assert flag not in flags(one(warehouse, "mart.firm_costs", firm="neither", period="2011"))


def test_a_figure_with_no_exchange_rate_is_said_to_be_left_out(warehouse):
    row = one(warehouse, "mart.firm_accounts", firm="no_rate", period="2011")
    assert_row(row, writedown_outside_cogs=None, flags={"figure_not_converted"})


def test_a_half_without_revenue_does_not_weigh_nothing_in_the_years_share(warehouse):
    row = one(warehouse, "mart.firm_accounts", firm="unweighed", period="2011")
    assert row.module_revenue_share is None
