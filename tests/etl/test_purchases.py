"""Order books as people write them. Every order here is simulated."""

from pathlib import Path

import pytest

from etl.errors import InputError
from etl.store.withdrawing import withdraw_load
from tests.support.advice import advised
from tests.support.warehouses import load_into, unbuilt
from warehouse.history.as_of import rewind
from warehouse.schema.sql_files import SQL_ROOT, SqlFile

BOOK = Path(__file__).parent / "cases/purchases-displace-the-benchmark/a.csv"
HEAD = "Date,Supplier,Price (USD/W),Volume (MW)\n"
ORDER = "2024-03-12,Alder,0.12,5\n"


@pytest.fixture
def connection():
    with unbuilt(bundled=True) as connection:
        for name in ("loads", "purchases"):
            query = SqlFile.read(SQL_ROOT / f"staging/{name}.sql").statement
            connection.execute(f"create view staging.{name} as {query}")
        yield connection


def buy(connection, content, **options):
    return load_into(connection, content, purchases=True, **options)


def orders(connection, columns="period, currency, round(price_per_w, 9), round(volume_mw, 9)"):
    return connection.sql(f"select {columns} from staging.purchases order by all").fetchall()


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("Order date,Price (EUR/kWp),Qty (kWp)\n2024-03-14,120,2500", {}),
        ("date,price_eur_per_w,volume_gw\n14/03/2024,0.12,0.0025", {}),
        ("Month,Price (euro cents/W),MW\nMar 2024,12,2.5", {}),
        ("Bestelldatum;Preis (€/Wp);Menge (kWp)\n14.03.2024;0,12;2.500,0", {}),
        ("日期,单价(EUR/W),数量(兆瓦)\n2024年3月14日,0.12,2.5", {}),
        ("Date,Price per W,Currency,Volume\n2024-03-14,0.12,EUR,2.5 MWp", {}),
        ("Date,Price (cents/W),Currency,Volume (W)\n2024-03-14,12,EUR,2500000", {}),
        ("Date,Price,Volume (MW)\n2024-03-14,€0.12/W,2.5", {}),
        ("Date,Price,Currency,Volume (MW)\n2024-03-14,0.12,EUR,2.5", {"unit": "USD/W"}),
        ("Date,Price,Lot\n2024-03-14,0.12,2500", {"unit": "EUR/W", "columns": "Lot=volume (kW)"}),
        (
            "Delivery date,PO date,Power (Wp),Quantity (pcs),Volume (MW),EUR/W,Status\n"
            "2024-06-01,2024-03-14,500,5000,2.5,0.12,open\n"
            "2024-06-01,2024-03-15,500,5000,2.5,0.12,Cancelled\n"
            "2027-06-01,2027-03-15,500,5000,2.5,0.12,open\nTotal,,,,7.5,,",
            {},
        ),
    ],
)
def test_every_spelling_gives_the_same_order(connection, content, options):
    buy(connection, content, **options)
    assert orders(connection) == [("2024-03", "EUR", 0.12, 2.5)]


@pytest.mark.parametrize(
    ("content", "options", "problem"),
    [
        ("Date,Price (USD/W)\n2024-03-14,0.12", {}, "a date, a price and a volume"),
        ("Date,Price,Volume\n2024-03-14,0.12,5", {}, "--unit UNIT --column Volume=POWER"),
        (HEAD + "2024,Alder,0.12,5", {}, "too long"),
        (HEAD + ORDER + "2024-03-14,Alder,0.12,-5", {}, "line 3: An order needs a volume"),
        (HEAD + "2024-03-14,Alder,12,5", {}, "times off"),
        (HEAD + ORDER, {"terms": "cheap"}, "Incoterm"),
        (HEAD + ORDER, {"freight": 1.2}, "less than the price"),
        (HEAD + ORDER, {"records": True}, "does not go with"),
        ("Date,USD/W,MW,Currency\n2024-03-14,0.12,5,EUR", {}, "its line says EUR"),
        ("Date,USD/W,MW,Duty\n2024-03-14,0.12,5,0.14", {}, "could be a fraction"),
        ("Date,USD/W,MW,Freight (USD)\n2024-03-14,0.12,5,9000", {}, "not a unit of freight"),
    ],
)
def test_a_doubt_is_refused(connection, content, options, problem):
    with pytest.raises(InputError, match=problem):
        buy(connection, content, **options)


@pytest.mark.parametrize(
    "given", [{}, {"series": "module_price", "region": "China", "columns": "Price (EUR/Wp)"}]
)
def test_orders_that_are_refused_as_prices_load_as_first_advised(connection, given):
    market = connection.sql("select count(*) from raw.observations").fetchall()
    with pytest.raises(InputError) as refusal:
        load_into(connection, BOOK, **given)
    loaded = load_into(connection, BOOK, **vars(advised(str(refusal.value))[0]))
    assert (loaded.layout, loaded.rows_added) == ("purchases", 8)
    assert connection.sql("select count(*) from raw.observations").fetchall() == market


def test_like_orders_both_count_and_a_longer_edition_doubles_none(connection):
    assert buy(connection, HEAD + ORDER * 2).rows_added == 2
    assert buy(connection, HEAD + ORDER * 2).load_id is None
    longer = buy(connection, HEAD + "2024-03-12,Birch,0.12,5\n" + ORDER * 3)
    assert (longer.rows_added, longer.rows_revised) == (2, 0)
    assert orders(connection, "supplier") == [("Alder",)] * 3 + [("Birch",)]
    withdraw_load(connection, longer.load_id)
    assert orders(connection, "supplier") == [("Alder",)] * 2


def test_an_edition_may_add_numbers_correct_a_price_and_drop_an_order(connection):
    buy(connection, HEAD + ORDER + "2024-04-02,Alder,0.13,6\n2024-05-02,Alder,0.11,7")
    edition = buy(connection, f"PO,{HEAD}1,{ORDER}2,2024-04-02,Alder,0.125,6")
    assert orders(connection, "price_per_w") == [(0.11,), (0.12,), (0.125,)]
    assert any("1 order(s) of an earlier edition" in note for note in edition.notes)


def test_another_years_book_may_use_the_same_numbers(connection):
    buy(connection, f"PO,{HEAD}1,{ORDER}")
    assert buy(connection, f"PO,{HEAD}1,2025-01-20,Alder,0.1,5").rows_added == 1


def test_going_back_to_a_date_forgets_a_later_correction(connection):
    buy(connection, f"PO,{HEAD}1,{ORDER}")
    (then,) = connection.sql("select max(loaded_at) from meta.loads").fetchone()
    assert buy(connection, f"PO,{HEAD}1,2024-03-12,Alder,0.1,5").rows_revised == 1
    rewind(connection, then)
    assert orders(connection, "price_per_w") == [(0.12,)]
