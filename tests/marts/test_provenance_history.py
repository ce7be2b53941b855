"""Simulated forecasts against simulated outcomes, the log of downloads, and the flags' meanings."""

import re
from datetime import date, datetime

import pytest

from tests.marts.comparing import assert_rows, keyed
from tests.marts.simulating import series, us_cpi
from tests.support.files import REPOSITORY, market_csv
from tests.support.warehouses import built_from
from warehouse.clock import utc_today
from warehouse.queries import insert_records

pytestmark = pytest.mark.xdist_group("marts_provenance_history")
CPI = {2010: 100, 2011: 110, 2012: 125, 2013: 160, 2014: 200}
OLD, NEW = {2010: 4, 2011: 3}, {2012: 2, 2013: 1.5}


@pytest.fixture(scope="module")
def warehouse():
    lines = us_cpi(CPI) + series("module_price", "Changed", "USD/W", OLD, source="old")
    lines += series("module_price", "Changed", "USD/W", NEW | {"2014Q1": 1}, source="new")
    lines += series("module_price", "Steady", "USD/W", {2010: 6, 2012: 5})
    money = {"deflator": "cpi", "base_year": 2014}
    return built_from(market_csv(*lines), bundled=False, money=money)


def insert(warehouse, table, **row):
    insert_records(warehouse, table, [row])


def test_forecasts_are_scored_in_todays_dollars_on_full_years(warehouse):
    run = {"pvcost_version": "0", "last_load_id": 1, "settings": "{}"}
    insert(warehouse, "meta.runs", run_id=1, started_at=datetime(2011, 2, 3, 4), **run)
    replayed = {"started_at": datetime(2020, 1, 1), "as_of": datetime(2013, 5, 6)}
    insert(warehouse, "meta.runs", run_id=2, **replayed, **run)
    # Run, series, origin, year; the nominal outcome; the median over it; in the band; same source.
    cases = [
        (1, "Changed", 2010, 2011, 3, 1.1, True, True),
        (1, "Changed", 2010, 2012, 2, 1.3, False, False),
        (1, "Changed", 2010, 2013, 1.5, 0.7, False, False),
        (1, "Steady", 2010, 2012, 5, 0.9, True, True),
        (2, "Changed", 2012, 2013, 1.5, 1.05, True, True),
        (2, "Changed", 2012, 2014, None, 1, None, None),
        (2, "Changed", 2012, 2015, None, 1, None, None),
    ]
    expected = {}
    for run_id, name, origin, year, outcome, ratio, is_within, is_same in cases:
        actual = outcome * CPI[2014] / CPI[year] if outcome else 1
        given = {"model": f"model {run_id}", "is_headline": run_id == 1, "scenario": f"to {year}"}
        given |= {"origin": origin, "horizon": year - origin}
        band = {"median": 1, "low_90": 0.8, "high_90": 1.2, "low_50": 0.99, "high_50": 1.01}
        today = {f"{edge}_real_usd_per_w": share * ratio * actual for edge, share in band.items()}
        then = {edge: price * CPI[origin] / CPI[2014] for edge, price in today.items()}
        key = {"run_id": run_id, "series": name, "year": year, "base_year": origin}
        unread = {
            "origin_months": 12,
            "origin_price_real_usd_per_w": 9,
            "cumulative_capacity_mw": 9,
        }
        insert(warehouse, "results.forecasts_by_run", **key, **given, **then, **unread)
        if outcome:
            expected[run_id, name, year] = given | {
                **{edge: price for edge, price in today.items() if "_50_" not in edge},
                "forecast_date": date(2011, 2, 3) if run_id == 1 else date(2013, 5, 6),
                "actual": actual,
                "error": ratio - 1,
                "is_within_90": is_within,
                "is_same_source": is_same,
                "base_year": 2014,
            }
    assert_rows(warehouse, "mart.forecast_outcomes", "run_id, series, year", expected)


def test_freshness_is_the_last_answer_and_counts_days_from_the_periods_end(warehouse):
    days = (utc_today() - date(2020, 4, 1)).days
    first, second, third = (datetime(2020, 5, day) for day in (1, 2, 3))
    fetches = [
        ("late", third, "unchanged", None, "2020Q1", days - 2),
        ("late", first, "changed", None, "2019Q4", days + 500),
        ("late", second, "failed", "timeout", None, days + 500),
        ("in time", first, "changed", None, "2020-02", 1),
        ("in time", second, "changed", None, "2020-03", days + 2),
        ("in time", third, "failed", "refused", None, days + 2),
        ("no limit", first, "changed", None, "2001", 1),
        ("no limit", second, "unchanged", None, "2001", None),
        ("never", first, "failed", "timeout", None, 1),
    ]
    warehouse.executemany(
        """
        insert into meta.fetches
            (source, fetched_at, outcome, problem, latest_period, stale_after_days, url)
        values (?, ?, ?, ?, ?, ?, '')
        """,
        fetches,
    )
    columns = "fetched_at, outcome, problem, changed_at, latest_period, is_stale"
    assert keyed(warehouse, "mart.freshness", "source", columns) == {
        "late": (third, "unchanged", None, first, "2020Q1", True),
        "in time": (third, "failed", "refused", second, "2020-03", False),
        "no limit": (second, "unchanged", None, first, "2001", False),
        "never": (first, "failed", "timeout", None, None, False),
    }


def test_each_flag_has_a_sentence_of_its_own_and_a_test_that_raises_it(warehouse):
    meanings = keyed(warehouse, "mart.flag_meanings", "flag", "meaning")
    assert len(set(meanings.values())) == len(meanings)
    assert all(re.fullmatch(r"[A-Z].+\.", meaning) for meaning in meanings.values())
    paths = [*REPOSITORY.glob("tests/marts/test_*.py"), *REPOSITORY.glob("tests/a*/*.py")]
    tests = "".join(path.read_text("utf-8") for path in paths)
    assert set(meanings) - set(re.findall(r'"(\w+)"', tests)) == set()
