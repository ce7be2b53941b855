"""From simulated firms' figures to one row of accounts for each period."""

from datetime import date

import pytest

from tests.marts.comparing import assert_row, assert_rows, close, keyed
from tests.marts.simulating import ESP, calendar_of, load_as_bundled, series
from tests.support.files import accounts, firm_csv, market_csv
from tests.support.warehouses import built, load_into, one, unbuilt

pytestmark = pytest.mark.xdist_group("marts_firms_accounts")
MONEY = {"revenue": 200, "cogs": 150, "rd": 5, "sga": 15, "depreciation": 10, "capex": 33}
SHIPMENTS = {"module": 190, "own_projects": 7, "cell": 11, "wafer": 13, "cell_wafer": 29}
# Each of these would give another number than the item that it stands in for.
RIVALS = {"gross_profit": 70, "selling": 8, "general_admin": 9, "operating_income": 21}
RIVALS |= {"depreciation_amortization": 12}
PARTS = {"inventory_raw": 20, "inventory_wip": 3, "inventory_finished": 24}
QUARTERS = {"2011Q1": 10, "2011Q2": 20, "2011Q3": 30, "2011Q4": 40}
FIRMS = "firm,name,cik,technology,diversified_from\n"


@pytest.fixture(scope="module")
def warehouse():
    shipments = {f"shipments_{kind}": mw for kind, mw in SHIPMENTS.items()}
    lines = [
        *accounts("whole", 2011, **MONEY, **RIVALS, **PARTS, **shipments, inventory=50),
        *accounts("whole", 2011, non_module_revenue_share=20),
        *accounts("parts", 2011, revenue=200, rd=5, **RIVALS, **PARTS),
        *accounts("residual", 2011, revenue=200, cogs=150, rd=5, operating_income=21),
        *accounts("residual", 2011, inventory=50, inventory_raw=20),
        *accounts("mixed", 2011, "million CNY", revenue=800, shipments_module=4),
        *accounts("mixed", 2011, "million EUR", cogs=50),
        *accounts("gaps", 2009, revenue=1),
        *accounts("gaps", "2010Q4", revenue=1),
        *accounts("gaps", "2011Q2", revenue=1),
        *accounts("spread", 2010, inventory=44),
        *accounts("spread", 2011, depreciation=40, shipments_cell=8, shipments_module=99, rd=4),
        *accounts("spread", 2011, non_module_revenue_share=30, shipments_wafer=12, inventory=55),
        *accounts("spread", "2011Q1", revenue=1, shipments_wafer=5),
        *accounts("spread", "2011Q2", depreciation_amortization=13),
        *accounts("spread", "2011Q3", depreciation=7, non_module_revenue_share=10),
        *accounts("summed", "2011Q2", shipments_cell=6, rd=2),
        *accounts("filed", 2011, revenue=111),
        *accounts("over", 2011, gross_profit=70, depreciation_amortization=12, selling=8),
    ]
    for period, size in QUARTERS.items():
        lines += accounts("summed", period, revenue=size, shipments_module=2 * size)
        lines += accounts("summed", period, inventory=size + 1, non_module_revenue_share=size / 2)
        lines += accounts("filed", period, revenue=size)
    lines += [line for year in (2010, 2011, 2012) for line in accounts("fiscal", year, revenue=1)]
    rates = series("exchange_rate", "China", "CNY/USD", {2011: 8})
    rates += series("exchange_rate", "Euroland", "USD/EUR", {2011: 1.5})
    connection = unbuilt()
    load_as_bundled(connection, firm_csv(*accounts("over", 2011, **MONEY)), "firms.csv")
    # The quarters of "summed" and "filed" climb as running totals would, but each is its own.
    load_into(connection, firm_csv(*lines), year_to_date=False)
    for content in (
        market_csv(*rates),
        FIRMS + "whole,Old name,123,,2015\nfilm,Film Co,,thin film,\nparts,Parts Co,,,\n",
        FIRMS + "whole,Whole Co,,,\n",
    ):
        load_into(connection, content)
    # Only the reader of filings gives these.
    for end in (date(2010, 12, 17), date(2011, 12, 16), date(2012, 6, 30)):
        connection.execute(
            "update raw.firm_figures set period_end = ? where firm = 'fiscal' and period = ?",
            [end, str(end.year)],
        )
    return built(connection, esp=ESP | {"excluded_firms": ["Parts Co", "mixed"]})


def accounts_of(warehouse, firm, period="2011"):
    return one(warehouse, "mart.firm_accounts", firm=firm, period=period)


def test_a_firm_is_in_the_industry_unless_thin_film_or_excluded_by_code_or_name(warehouse):
    found = keyed(
        warehouse, "mart.firms", "firm", "name, cik, technology, diversified_from, in_industry"
    )
    silicon = "crystalline silicon"
    plain = ["residual", "gaps", "spread", "summed", "filed", "over", "fiscal"]
    assert found == {firm: (firm, None, silicon, None, True) for firm in plain} | {
        "whole": ("Whole Co", "123", silicon, 2015, True),
        "film": ("Film Co", None, "thin film", None, False),
        "parts": ("Parts Co", None, silicon, None, False),
        "mixed": ("mixed", None, silicon, None, False),
    }


def test_filed_items_come_before_every_fallback(warehouse):
    assert_row(
        accounts_of(warehouse, "whole"),
        **{item: value * 1e6 for item, value in MONEY.items()},
        **{f"shipments_{kind}_mw": mw for kind, mw in SHIPMENTS.items()},
        currency="USD",
        inventory=50e6,
        inventory_goods=30e6,
        non_module_revenue_share=0.2,
        flags=set(),
    )


def test_parts_make_up_what_is_missing(warehouse):
    assert_row(
        accounts_of(warehouse, "parts"),
        cogs=130e6,
        sga=17e6,
        depreciation=12e6,
        inventory=47e6,
        capex=None,
        flags={
            "cogs_from_gross_profit",
            "sga_from_selling_and_admin",
            "depreciation_includes_amortization",
        },
    )
    row = accounts_of(warehouse, "residual")
    assert_row(row, sga=24e6, inventory_goods=30e6, flags={"sga_from_operating_income"})


def test_a_bundled_item_gives_way_only_to_all_the_parts_of_a_users(warehouse):
    assert_row(accounts_of(warehouse, "over"), cogs=130e6, depreciation=12e6, sga=15e6)


def test_money_is_converted_to_the_currency_of_revenue(warehouse):
    row = accounts_of(warehouse, "mixed")
    assert_row(row, currency="CNY", revenue=800e6, cogs=50e6 * 1.5 * 8, shipments_module_mw=4)
    assert_row(row, flags={"mixed_currencies"})


def test_every_period_from_first_to_last_has_a_row(warehouse):
    before = {"2009": "2008", "2010": "2009", "2011": "2010"}
    before |= {"2010Q4": "2010Q3", "2011Q1": "2010Q4", "2011Q2": "2011Q1"}
    expected = {
        period: calendar_of(period)
        | {"previous_period": previous}
        | {"revenue": 1e6 if period in ("2009", "2010Q4", "2011Q2") else None}
        for period, previous in before.items()
    }
    assert_rows(warehouse, "mart.firm_accounts", "period", expected, "firm = 'gaps'")


def test_a_year_sums_flows_ends_on_balances_and_weights_shares_by_revenue(warehouse):
    assert_row(
        accounts_of(warehouse, "summed"),
        revenue=100e6,
        shipments_module_mw=200,
        shipments_cell_mw=6,
        rd=None,
        inventory=41e6,
        non_module_revenue_share=sum(size * size / 200 for size in QUARTERS.values()) / 100,
        flags={"summed_from_quarters", "summed_with_gaps"},
    )
    assert_row(accounts_of(warehouse, "filed"), revenue=111e6, flags=set())


def test_quarters_take_from_the_year_only_what_they_may_and_lack(warehouse):
    columns = "depreciation, non_module_revenue_share, shipments_cell_mw, shipments_wafer_mw"
    columns += ", inventory, flags"
    where = "firm = 'spread' and grain = 'quarter' and rd is null and shipments_module_mw is null"
    cells, share = "shipments_spread_from_year", "revenue_share_from_year"
    assert keyed(warehouse, "mart.firm_accounts", "period", columns, where) == close(
        {
            "2010Q4": (None, None, None, None, 44e6, set()),
            "2011Q1": (10e6, 0.3, 2, 5, None, {cells, share, "depreciation_spread_from_year"}),
            "2011Q2": (
                13e6,
                0.3,
                2,
                None,
                None,
                {cells, share, "depreciation_includes_amortization"},
            ),
            "2011Q3": (7e6, 0.1, 2, None, None, {cells}),
            "2011Q4": (None, None, None, None, 55e6, set()),
        }
    )


def test_a_period_that_ends_over_15_days_off_the_calendars_is_fiscal(warehouse):
    assert keyed(warehouse, "mart.firm_accounts", "period", "flags", "firm = 'fiscal'") == {
        "2010": set(),
        "2011": {"fiscal_period"},
        "2012": {"fiscal_period"},
    }


def test_a_period_spans_its_own_months_and_counts_where_most_of_them_lie(warehouse):
    columns = "start_date, end_date, calendar_period, period_name"
    assert keyed(warehouse, "mart.firm_periods", "period", columns, "firm = 'fiscal'") == {
        "2010": (date(2010, 1, 1), date(2010, 12, 31), "2010", "2010"),
        "2011": (date(2010, 12, 1), date(2011, 11, 30), "2011", "FY2011 (to Nov 2011)"),
        "2012": (date(2011, 7, 1), date(2012, 6, 30), "2012", "FY2012 (to Jun 2012)"),
    }
