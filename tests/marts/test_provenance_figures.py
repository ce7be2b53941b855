"""Which of several simulated loads wins each figure, and what is on record of the others."""

from datetime import date, datetime

import pytest

from etl.store.withdrawing import withdraw_load
from tests.marts.comparing import assert_rows, close, keyed
from tests.marts.simulating import load_as_bundled, series
from tests.support.files import firm_csv, market_csv
from tests.support.warehouses import built, load_into, one, unbuilt

pytestmark = pytest.mark.xdist_group("marts_provenance_figures")
SOURCES = "source_id,publisher,title,url,quality,note\n"


def prices(source, values, price_year=""):
    return market_csv(*series("module_price", "Simland", "USD/kW", values, price_year, source))


def revenue(source, values):
    return firm_csv(*(f"SIM,{at},revenue,{value},million EUR,{source}" for at, value in values))


# Each load's number is its place here, from 1.
LOADS = [
    ("bundled", "market.csv", prices("atlas", {2000: 900, 2001: 800, 1999: 950})),
    ("user", "first.csv", prices("favourite", {2000: 700})),
    ("user", "second.csv", prices("broker", {2000: 600, 2001: 500})),
    ("user", "third.csv", prices("broker", {2001: 400, "2003Q2": 300}, 2002)),
    ("bundled", "market.csv", prices("atlas", {2000: 910, 2001: 810, 2002: 710})),
    ("user", "mistake.csv", prices("broker", {2001: 9000})),
    ("user", "favourite.csv", revenue("favourite", [(2000, 1)])),
    ("user", "filings.csv", revenue("filings", [(2000, 2), (2001, 3)])),
    ("user", "restated.csv", revenue("filings", [(2001, 4)])),
    ("bundled", "firms.csv", revenue("atlas", [(2001, 5), ("2002Q3", 6)])),
    ("user", "old.csv", SOURCES + "atlas,Old,Old,,secondary,\nunused,Nobody,Idle,,secondary,\n"),
    ("user", "new.csv", SOURCES + "atlas,Simpress,Atlas,https://example.org/a,estimate,Made up\n"),
]
WITHDRAWN = 6


@pytest.fixture(scope="module")
def warehouse():
    connection = unbuilt()
    for origin, name, content in LOADS:
        if origin == "bundled":
            load_as_bundled(connection, content, name)
        else:
            load_into(connection, content, name, force=name == "mistake.csv")
    withdraw_load(connection, WITHDRAWN)
    sales = "date,price (USD/W)\n2015-01-01,2\n2015-02-01,3\n"
    options = {"series": "system_price", "region": "Simland", "source": "survey"}
    load_into(connection, sales, "sales.csv", records=True, **options)
    # What only the clock and the reader of filings set.
    connection.execute("update meta.loads set loaded_at = make_date(2020, 1, load_id)")
    connection.execute(
        "update raw.firm_figures set period_end = ?, filed_as = ? where load_id = 9",
        [date(2001, 12, 29), "Sales"],
    )
    return built(connection, sources={"precedence": ["favourite"]})


def test_sources_rank_by_the_settings_then_standing_then_age(warehouse):
    key, columns = "period, source_rank", "source_id, value, price_year, origin, load_id"
    where = "series = 'module_price' and region = 'Simland' and unit = 'USD/W'"
    assert keyed(warehouse, "mart.source_values", key, columns, where) == close(
        {
            ("2000", 1): ("favourite", 0.7, None, "user", 2),
            ("2000", 2): ("broker", 0.6, None, "user", 3),
            ("2000", 3): ("atlas", 0.91, None, "bundled", 5),
            ("2001", 1): ("broker", 0.4, 2002, "user", 4),
            ("2001", 2): ("atlas", 0.81, None, "bundled", 5),
            ("2002", 1): ("atlas", 0.71, None, "bundled", 5),
            ("2003Q2", 1): ("broker", 0.3, 2002, "user", 4),
        }
    )


def test_the_first_in_rank_is_the_observation(warehouse):
    columns = "grain, start_date, value, price_year, source_id, origin, load_id"
    where = "series = 'module_price' and region = 'Simland' and unit = 'USD/W'"
    assert keyed(warehouse, "mart.observations", "period", columns, where) == close(
        {
            "2000": ("year", date(2000, 1, 1), 0.7, None, "favourite", "user", 2),
            "2001": ("year", date(2001, 1, 1), 0.4, 2002, "broker", "user", 4),
            "2002": ("year", date(2002, 1, 1), 0.71, None, "atlas", "bundled", 5),
            "2003Q2": ("quarter", date(2003, 4, 1), 0.3, 2002, "broker", "user", 4),
        }
    )


def test_firm_figures_rank_in_the_same_way(warehouse):
    columns = "grain, value, source_id, origin, load_id, period_end, filed_as"
    where = "firm = 'SIM' and item = 'revenue' and unit = 'EUR'"
    assert keyed(warehouse, "mart.firm_figures", "period", columns, where) == {
        "2000": ("year", 1e6, "favourite", "user", 7, None, None),
        "2001": ("year", 4e6, "filings", "user", 9, date(2001, 12, 29), "Sales"),
        "2002Q3": ("quarter", 6e6, "atlas", "bundled", 10, None, None),
    }


def test_every_value_stays_on_record_as_given_and_one_is_current(warehouse):
    current = {(2, "2000"), (4, "2001"), (4, "2003Q2"), (5, "2002")}
    current |= {(7, "2000"), (9, "2001"), (10, "2002Q3")}
    expected = {}
    for number, (origin, name, content) in enumerate(LOADS[:10], 1):
        for line in content.splitlines()[1:]:
            if line.startswith("SIM,"):
                layout, price_year = "firm_figures", ""
                subject, period, detail, value, unit, source = line.split(",")
            else:
                layout = "market"
                subject, detail, period, value, unit, price_year, source = line.split(",")
            expected[number, period] = {
                "layout": layout,
                "subject": subject,
                "detail": detail,
                "value": float(value),
                "unit": unit,
                "price_year": int(price_year) if price_year else None,
                "source_id": source,
                "loaded_at": datetime(2020, 1, number),
                "origin": origin,
                "file_name": name,
                "is_current": (number, period) in current,
            }
    assert_rows(warehouse, "mart.revisions", "load_id, period", expected)


def test_only_a_withdrawn_load_has_a_time_of_withdrawal(warehouse):
    load = one(warehouse, "meta.loads", load_id=WITHDRAWN)
    found = keyed(warehouse, "mart.revisions", "load_id", "withdrawn_at", "withdrawn_at not null")
    assert found == {WITHDRAWN: load.withdrawn_at}


def test_a_source_has_its_latest_description_and_counts_its_current_figures(warehouse):
    columns = "publisher, title, url, quality, note, figures"
    assert keyed(warehouse, "mart.sources", "source_id", columns) == {
        "atlas": ("Simpress", "Atlas", "https://example.org/a", "estimate", "Made up", 2),
        "unused": ("Nobody", "Idle", None, "secondary", None, 0),
        "broker": ("broker", "Loaded from third.csv", None, "unrated", None, 2),
        "favourite": (
            "favourite",
            "Loaded from favourite.csv, first.csv",
            None,
            "unrated",
            None,
            2,
        ),
        "filings": ("filings", "Loaded from restated.csv", None, "unrated", None, 1),
        "survey": ("survey", "Loaded from sales.csv", None, "unrated", None, 1),
    }
