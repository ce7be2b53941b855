"""A parent and its subsidiaries count once in the industry. The accounts are simulated."""

from pytest import approx

from tests.support.files import accounts, firm_csv
from tests.support.warehouses import built_from, flags, one

FIRMS = "firm,parent,stock_code\nParent,,600001\nSmall,Parent,\nLarge,Parent,\nOther,,\n"


def years(firm, megawatts, *periods):
    money = {"revenue": 0.12, "cogs": 0.1, "rd": 0.003, "sga": 0.006, "depreciation": 0.01}
    items = {item: share * megawatts for item, share in (money | {"inventory": 0.02}).items()}
    return [
        line
        for period in periods
        for line in accounts(firm, period, shipments_module=megawatts, **items)
    ]


def warehouse(*more, **settings):
    lines = [*years("Parent", 9000, 2020, 2021), *years("Other", 1000, 2020, 2021, 2022)]
    lines += [*years("Small", 2000, 2020, 2021, 2022), *years("Large", 6000, 2020, 2021, 2022)]
    return built_from(FIRMS, firm_csv(*lines, *more), **settings)


def counted(connection, period):
    query = """
        select list(firm order by firm) from mart.firm_costs
        where in_industry and period = ? and firm in ('Parent', 'Small', 'Large', 'Other', '600001')
    """
    return connection.execute(query, [period]).fetchone()[0]


def test_the_parent_counts_while_it_reports_and_then_the_largest_subsidiary():
    connection = warehouse()
    assert counted(connection, "2021") == ["Other", "Parent"]
    assert counted(connection, "2022") == ["Large", "Other"]
    assert "counted_in_group" in flags(
        one(connection, "mart.firm_costs", firm="Large", period="2021")
    )
    bundled = one(built_from(), "mart.asp_vs_esp", period="2021")
    assert one(connection, "mart.asp_vs_esp", period="2021").firms == bundled.firms + 2
    output = "select period, firm, output_mw from mart.firm_output where firm in ? order by period"
    assert connection.execute(output, [["Parent", "Small", "Large"]]).fetchall()[1:3] == [
        ("2021", "Parent", approx(9000)),
        ("2022", "Parent", approx(6000)),
    ]


def test_a_subsidiary_stands_in_for_a_parent_that_the_settings_exclude():
    assert counted(warehouse(esp={"excluded_firms": ["Parent"]}), "2021") == ["Large", "Other"]


def test_a_firm_loaded_under_anothers_stock_code_takes_its_place():
    assert counted(warehouse(*years("600001", 500, 2020, 2021)), "2021") == ["600001", "Other"]


def test_the_listed_subsidiaries_belong_to_their_parents():
    connection = built_from("firm,stock_code\nAcme,2460.0\nBolt,SZ000001\n")
    query = "select firm, stock_code, parent from mart.firms where stock_code is not null"
    assert set(connection.sql(query).fetchall()) == {
        ("LONGI", "601012", None),
        ("JASO", "002459", None),
        ("TSL", "688599", None),
        ("TONGWEI", "600438", None),
        ("688223", "688223", "JKS"),
        ("688472", "688472", "CSIQ"),
        ("Acme", "002460", None),
        ("Bolt", "000001", None),
    }
