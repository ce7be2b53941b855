"""From makers' PDFs to the marts. Every report here is simulated."""

import shlex
from dataclasses import replace
from itertools import permutations

import pytest
from pytest import approx

import pvcost
from etl.errors import InputError
from tests.support.commands import pvcost_command, query
from tests.support.files import firm_csv
from tests.support.simulated_reports import (
    LAST_YEAR,
    Accounts,
    Product,
    Report,
    SolarProduct,
    Volume,
    write_report,
)
from tests.support.warehouses import built, load_into, one, unbuilt
from warehouse.schema.checks import check

FIRM = "600999"
USUAL = Accounts()
MODULES = [Product("光伏组件", 8e9, 6.4e9), Product("电站", 1e9, 0.6e9)]
VOLUMES = [Volume("光伏组件", "MW", made=10_500, sold=10_000)]


@pytest.fixture
def pdf(tmp_path):
    def write(name="report.pdf", **fields):
        write_report(tmp_path / name, Report(**fields))
        return tmp_path / name

    return write


def to_date(billions, base=USUAL):
    """Accounts with this revenue, and every other flow in proportion."""
    flows = ("cogs", "selling", "general_admin", "rd", "depreciation", "writedown_outside_cogs")
    share = billions * 1e9 / base.revenue
    scaled = {name: round(getattr(base, name) * share) for name in flows}
    return replace(base, revenue=billions * 1e9, **scaled)


def figures(connection, item, firm=FIRM):
    query = "select period, value from mart.firm_figures where firm = ? and item = ?"
    return dict(connection.execute(query, [firm, item]).fetchall())


def billions(connection, item="revenue"):
    return {period: value / 1e9 for period, value in figures(connection, item).items()}


def test_two_reports_give_the_esp_that_their_costs_were_made_from(pdf, home):
    """Each watt costs 0.60 CNY in cash and 0.05 in depreciation, and overheads are 0.08."""

    def year(number, sold, made, stock):
        return Accounts(
            revenue=0.9e6 * sold,
            cogs=0.65e6 * sold,
            selling=0.03e6 * made,
            general_admin=0.04e6 * made,
            rd=0.01e6 * made,
            depreciation=0.05e6 * made,
            inventory_raw=1e8 * number,
            inventory_wip=0.65e6 * stock / 4,
            inventory_finished=0.65e6 * stock * 3 / 4,
            inventory_allowance=0,
            writedown_outside_cogs=0,
        )

    volumes = {2023: (7000, 7200, 800), 2024: (8000, 8400, 1200), 2025: (10_000, 10_600, 1800)}
    accounts = {number: year(number - 2020, *each) for number, each in volumes.items()}
    for number, options in ((2024, ["--product", "光伏组件"]), (2025, [])):
        (sold, made, _), now = volumes[number], accounts[number]
        path = pdf(
            f"{number}.pdf",
            year=number,
            this_year=now,
            last_year=accounts[number - 1],
            products=[Product("光伏组件", now.revenue, now.cogs)],
            volumes=[Volume("光伏组件", "MW", made=made, sold=sold)],
        )
        assert pvcost_command("load", path, *options, "--home", home).exit_code == 0

    (costs,) = query(home, f"from mart.firm_costs where firm = '{FIRM}' and period = '2025'")
    (benchmark,) = query(home, "from mart.firm_costs where firm = 'LONGI' and period = '2025'")
    (rate,) = query(home, "select convert_currency(1, 'CNY', 'USD', '2025') as usd")
    assert costs["asp_usd_per_w"] == approx(0.9 * rate["usd"])
    assert costs["esp_usd_per_w"] == approx(
        (0.60 + 0.08) * rate["usd"] + benchmark["capacity_cost_usd_per_w"]
    )
    filed = {
        (each["period"], each["item"]): each for each in pvcost.explain(FIRM, 2025, home=home).filed
    }
    revenue = filed["2025", "revenue"]
    assert revenue["file_name"] == "2025.pdf"
    shown = pvcost_command("explain", FIRM, "2025", "--home", home).stdout
    assert any(
        {"revenue", "2025.pdf", str(revenue["page"])} <= set(line.split())
        for line in shown.splitlines()
    )


def test_running_totals_become_quarters_in_any_order(pdf):
    totals = {3: 2, 6: 5, 9: 6.5, 12: 9}
    paths = [
        pdf(
            f"{months}.pdf",
            year=2025,
            months=months,
            this_year=to_date(total),
            last_year=to_date(total / 2, LAST_YEAR),
            third_quarter_revenue=1.5e9,
        )
        for months, total in totals.items()
    ]
    year = {"Q1": 2, "Q2": 3, "Q3": 1.5, "Q4": 2.5, "H1": 5, "": 9}
    expected = {f"2025{part}": value for part, value in year.items()}
    expected |= {f"2024{part}": value / 2 for part, value in year.items()}
    for order in list(permutations(paths))[::11]:
        connection = unbuilt(bundled=True)
        for path in order:
            load_into(connection, path)
        assert billions(built(connection)) == approx(expected)
        assert billions(connection, "cogs")["2025Q3"] == approx(1.5 * 7 / 9)
        assert not [warning for warning in check(connection) if FIRM in warning]


def test_a_third_quarter_report_alone_loads_what_needs_no_other(pdf):
    connection = unbuilt()
    load_into(connection, pdf(year=2025, months=9, third_quarter_revenue=2e9))
    assert billions(built(connection)) == {"2025Q3": 2}
    assert billions(connection, "inventory") == approx({"2025Q3": 1.5, "2024": 1.32})
    assert figures(connection, "cogs") == {}
    assert one(connection, "mart.revisions", period="2025Q1-Q3", detail="cogs").value == 7e9


@pytest.mark.parametrize("is_later_first", [False, True])
def test_a_restated_year_is_revised_with_a_note_whichever_report_comes_first(pdf, is_later_first):
    earlier = pdf("2024.pdf", year=2024, this_year=LAST_YEAR)
    restated = replace(LAST_YEAR, revenue=8.4e9)
    later = pdf("2025.pdf", year=2025, last_year=restated, first_reported_revenue=8e9)
    connection = unbuilt()
    first, second = (later, earlier) if is_later_first else (earlier, later)
    load_into(connection, first)
    loaded = load_into(connection, second)
    assert billions(built(connection))["2024"] == 8.4
    assert loaded.rows_revised == (0 if is_later_first else 1)
    assert [note for note in loaded.notes if "restate" in note] == [
        "A later report restated 2024, and its figures stay: revenue +5.00%."
        if is_later_first
        else "It restates 2024, and revises what was on record: revenue +5.00%."
    ]
    assert load_into(connection, earlier).load_id is None


def test_a_restated_total_is_not_set_against_an_original_one(pdf):
    connection = unbuilt()
    load_into(connection, pdf("a.pdf", year=2024, months=3, this_year=to_date(2)))
    load_into(connection, pdf("b.pdf", year=2024, months=6, this_year=to_date(5)))
    load_into(connection, pdf("c.pdf", year=2025, months=6, last_year=to_date(7)))
    assert billions(built(connection)).items() >= {"2024H1": 7, "2024Q2": 3}.items()
    load_into(connection, pdf("d.pdf", year=2025, months=3, last_year=to_date(3)))
    assert billions(built(connection)).items() >= {"2024Q1": 3, "2024Q2": 4}.items()


def test_a_total_that_falls_gives_a_warning_and_no_quarter(pdf):
    connection = unbuilt(bundled=True)
    load_into(connection, pdf("a.pdf", year=2025, months=3, this_year=to_date(5)))
    load_into(connection, pdf("b.pdf", year=2025, months=6, this_year=to_date(4)))
    load_into(connection, pdf("c.pdf", year=2025, months=9, third_quarter_revenue=1e9))
    assert "2025Q2" not in billions(built(connection))
    warnings = " ".join(check(connection))
    assert "600999 2025Q2: revenue would be negative, as 2025H1 less 2025Q1" in warnings
    assert "600999 2025Q3: revenue is stated as 1e+09, but 2025Q1-Q3 less 2025H1" in warnings


def test_your_own_figure_outranks_a_report(pdf):
    connection = unbuilt()
    load_into(connection, firm_csv(f"{FIRM},2025,revenue,9.5,billion CNY,mine"))
    load_into(connection, pdf(year=2025))
    assert billions(built(connection))["2025"] == 9.5


SHAPES = {
    "LONGI": {
        "stock_code": "601012",
        "products": [Product("组件及电池", 8.5e9, 6.7e9), Product("硅片及硅棒", 5e8, 3e8)],
        "solar_products": [SolarProduct("太阳能电池组件", "单晶组件", 5e9, 3e9, 20, 20)],
        "volumes": [Volume("单晶硅片", "MW", 9e4, 4e4), Volume("单晶组件", "MW", 10_500, 10_000)],
    },
    "JASO": {
        "stock_code": "002459",
        "exchange": "shenzhen",
        "products": MODULES,
        "volumes": [Volume("光伏组件", "MW", 10_500, 10_000, footnote="1")],
    },
    "TSL": {
        "stock_code": "688599",
        "products": [Product("光伏产品", 8e9, 6.4e9), Product("系统解决方案", 1e9, 6e8)],
        "volumes": VOLUMES,
    },
    "TONGWEI": {
        "stock_code": "600438",
        "products": [
            Product("太阳能电池、组件及相关业务", 8e9, 6.4e9),
            Product("饲料", 3e9, 2.6e9),
        ],
        "eliminations": 2e9,
        "volumes": [Volume("饲料", "万吨", 700, 690), Volume("组件", "GW", 10.5, 10)],
    },
}


@pytest.mark.parametrize("firm", SHAPES)
def test_each_makers_rows_are_known_and_join_its_bundled_years(pdf, firm):
    connection = unbuilt(bundled=True)
    loaded = load_into(connection, pdf(year=2025, **SHAPES[firm]))
    built(connection)
    items = ("module_revenue", "module_cogs", "shipments_module", "production")
    assert [figures(connection, item, firm)["2025"] for item in items] == approx(
        [8e9, 6.4e9, 10_000, 10_500]
    )
    assert any("holds cells too" in note for note in loaded.notes) == (firm == "TONGWEI")
    assert one(connection, "mart.firms", firm=firm).name.isascii()


def test_another_firms_rows_are_listed_until_one_is_chosen(pdf):
    connection, path = unbuilt(), pdf(year=2025, products=MODULES, volumes=VOLUMES)
    (advice,) = (note for note in load_into(connection, path).notes if "--product" in note)
    assert "Rows with revenue: 光伏组件; 电站. Rows with volumes: 光伏组件." in advice
    assert figures(built(connection), "module_revenue") == {}
    with pytest.raises(InputError, match=r"No row is 电池\. Rows with revenue: 光伏组件"):
        load_into(connection, path, product="电池")
    load_into(connection, path, product="光伏组件")
    assert figures(built(connection), "shipments_module") == {"2025": 10_000}
    assert one(connection, "mart.firms", firm=FIRM).name == Report.name


def test_volumes_that_are_not_watts_are_not_stored(pdf):
    connection = unbuilt()
    path = pdf(year=2025, products=MODULES, volumes=[Volume("光伏组件", "万片", 300, 280)])
    notes = load_into(connection, path, product="光伏组件").notes
    assert any("万片, which is no unit of power" in note for note in notes)
    assert figures(built(connection), "shipments_module") == {}


def test_a_report_cannot_be_loaded_as_another_firm(pdf):
    with pytest.raises(InputError, match="give that firm the stock_code 600999"):
        load_into(unbuilt(), pdf(year=2025), firm="Acme")


def test_a_sentence_is_quoted_and_stored_only_by_the_command_that_is_printed(pdf, home):
    path = pdf(stock_code="601012", months=6, sentence="报告期内，公司实现组件出货量39.57GW。")
    (home / "inbox").mkdir(exist_ok=True)
    path.rename(home / "inbox" / "any name.pdf")
    said = pvcost_command("load", "--inbox", "--home", home).stderr
    stored = """
        select value, source_id from mart.firm_figures
        where firm = 'LONGI' and period = '2026H1' and item = 'shipments_module'
    """
    assert "组件出货量39.57GW" in said
    assert query(home, stored) == []
    (command,) = (line for line in said.splitlines() if "pvcost enter" in line)
    assert pvcost_command(*shlex.split(command)[1:], "--home", home).exit_code == 0
    (row,) = query(home, stored)
    assert row["value"] == 39_570
    assert row["source_id"].startswith("601012 2026 half-year report, page ")
    assert query(home, "from mart.firm_costs where firm = 'LONGI' and period = '2026H1'")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("revenu 2025 1 --unit USD --firm JKS", "Did you mean revenue?"),
        ("revenue 2025 1 --unit USD --firm JKZ", "Did you mean JKS?"),
        ("revenue 2025 n/a --unit USD --firm JKS", "missing"),
        ("revenue 2025 1 --unit GW --firm JKS", "not stored"),
        ("module_price 2190-01 0.1 --unit USD/W --region China", "have not begun: 2190-01"),
        ("module_price 2025 0.1 --unit USD/W", "--firm or --region"),
    ],
)
def test_a_figure_that_cannot_be_entered_changes_nothing(home, arguments, message):
    result = pvcost_command("enter", *arguments.split(), "--source", "A page", "--home", home)
    assert result.exit_code != 0
    assert message in result.stderr
    assert query(home, "from meta.loads where origin = 'user'") == []


def test_entered_totals_give_a_quarter_and_can_be_withdrawn(home):
    for period, gigawatts in (("2025Q1-Q3", 60), ("2025H1", 40.5)):
        entered = pvcost.enter(
            "shipments_module", period, gigawatts, unit="GW", source="=p. 3", firm=601012, home=home
        )
    quarter = "select value from mart.firm_figures where firm = 'LONGI' and period = '2025Q3'"
    assert query(home, quarter) == [{"value": 19_500}]
    pvcost.withdraw(entered.loads[0].load_id, home=home)
    assert query(home, quarter) == []
