"""Every public table has a key, which is unique and never null. All that is loaded is simulated."""

from datetime import datetime

import pytest

from pvcost.analyses import ANALYSES
from tests.analyses.test_record_curves import simulate_sales
from tests.support.files import market_csv, simulated_accounts
from tests.support.warehouses import built, load_into, unbuilt
from warehouse.history.results import store_results
from warehouse.history.runs import finish_run, record_run
from warehouse.home import Home
from warehouse.schema.catalog import datasets, public_tables
from warehouse.schema.keys import keys_of_stored_tables
from warehouse.settings import Settings

ACCOUNTS = ["fiscal_march_eur", "half_year_dates", "quarters_then_years", "three_makers_quarterly"]
# They differ only in parts of the key that may be null.
STATED = """subject,measure,period,value,unit,made_in,definition,source_id
JKS,stated_asp,2024,0.12,USD/W,,,simulated
JKS,stated_asp,2024,0.13,USD/W,2025,,simulated
JKS,stated_asp,2024,0.14,USD/W,,Modules only,simulated
China,module_price_forecast,2024,0.15,USD/W,2022,,simulated
China,module_price_forecast,2024,0.16,USD/W,2022,Low case,simulated
"""
MARKET = market_csv(
    "module_price,World,2010,3,USD/W,2024,simulated",
    *(f"curve_{name},Wind,{year},{year - 1990},index,,simulated"
      for name in ("cost", "experience") for year in (2000, 2001)),
)  # fmt: skip
ORDERS = "Date,Supplier,USD/W,MW\n" + "2024-03-12,Alder,0.12,5\n2024-03-12,,0.12,5\n" * 2
FORECASTS = ("deployment scenarios", "margins as they were known", "price forecasts")


def analyse(connection, home, names):
    run_id = record_run(connection, home, datetime(2026, 12, 21), None)
    for name in names:
        store_results(connection, run_id, ANALYSES[name](connection, Settings()))
    finish_run(connection, run_id)


@pytest.fixture(scope="module")
def used(tmp_path_factory):
    """Fiscal years, halves, quarters, price records, downloads and revisions, over two runs."""
    connection, home = unbuilt(bundled=True), Home(tmp_path_factory.mktemp("used"))
    analyse(built(connection), home, [*FORECASTS, "headlines"])
    for content in (*map(simulated_accounts, ACCOUNTS), STATED, MARKET):
        load_into(connection, content)
    load_into(connection, market_csv("module_price,World,2025,0.2,USD/W,2025,owid_2025"))
    load_into(connection, ORDERS, purchases=True)
    for seed, source in enumerate("ab"):
        sales = simulate_sales("Complete", seed)
        lines = (f"{row.year}-03-15,{row.price}\n" for row in sales.itertuples())
        options = {"series": "system_price", "region": "Chile", "unit": "USD/W", "source": source}
        load_into(connection, "date,price\n" + "".join(lines), records=True, **options)
    connection.execute("""
        insert into meta.fetches (fetched_at, source, url, outcome)
        from (values ('2026-01-01'), ('2026-02-01')), (values ('a', '', 'changed'))
    """)
    later = [
        "curves from price records",
        "published forecasts",
        "headlines",
        "changes since the run before",
    ]
    analyse(built(connection), home, [*FORECASTS, *later])
    return connection


@pytest.fixture(scope="module")
def warehouses(default, altered, used):
    return {"bundled": default.connection, "altered": altered.connection, "used": used}


def keyed_tables(connection):
    tables = public_tables(connection)
    exported = datasets(connection)
    return [
        table
        for table in tables
        if table.key or table.schema in ("mart", "results") or table in exported
    ]


def test_every_public_table_declares_a_key_and_no_key_lacks_its_table(bundled):
    tables = keyed_tables(bundled)
    assert [table.name for table in tables if not table.key] == []
    assert set(keys_of_stored_tables()) <= {table.name for table in tables}


def test_every_key_is_unique_and_never_null_and_is_tried_on_some_rows(warehouses):
    tried = set()
    for name, connection in warehouses.items():
        for table in keyed_tables(connection):
            rows = connection.sql(f"select {', '.join(table.key)} from {table.name}").fetchall()
            assert len(set(rows)) == len(rows), (name, table.name)
            assert not {None, ""} & {cell for row in rows for cell in row}, (name, table.name)
            tried |= {table.name} if rows else set()
    assert {table.name for table in keyed_tables(warehouses["bundled"])} - tried == set()


def test_a_row_key_joins_its_columns_and_leaves_a_null_empty(used):
    query = "select row_key from mart.outside_comparisons where source_id = 'simulated' order by 1"
    assert used.sql(query).fetchall() == [
        ("JKS|stated_asp|2025|2024||simulated",),
        ("JKS|stated_asp||2024|Modules only|simulated",),
        ("JKS|stated_asp||2024||simulated",),
    ]
