"""The same report in yuan: about seven to the dollar, so that a figure left in dollars shows."""

import base64
import csv
import re
from pathlib import Path

import duckdb
import pytest

import pvcost
from reports.currency import CONVERTED, shown_in
from reports.report import Report
from tests.support.files import REPOSITORY, write
from tests.support.report_text import html, sections
from tests.support.warehouses import one

LAST_EURO_RATE = """
    select arg_max(usd_per_unit, period) from mart.exchange_rates
    where currency = 'EUR' and period_grain(period) = 'month'
"""


@pytest.fixture(scope="module")
def in_yuan(bundled_home, tmp_path_factory):
    home = tmp_path_factory.mktemp("yuan")
    write(home, "pvcost.toml", "report.currency = 'CNY'")
    pvcost.run(home)
    return home


def drawn(home):
    files = re.findall(r"text/csv;charset=utf-8;base64,([^\"]+)", html(home))
    lines = (base64.b64decode(file).decode().splitlines() for file in files)
    return [row for each in lines for row in csv.DictReader(each)]


def test_nominal_money_takes_its_periods_rate_and_real_money_the_base_years(
    in_yuan, bundled_home, bundled
):
    dollars, yuan = (
        Report.read(home / "reports/latest").key_figures for home in (bundled_home, in_yuan)
    )
    now, base = (
        one(bundled, "mart.observations", series="exchange_rate", region="China", period=period)
        for period in ("2026-09", "2025")
    )
    ratios = [theirs.value / ours.value for ours, theirs in zip(dollars, yuan, strict=True)]
    assert ratios == pytest.approx([now.value, now.value, 1, now.value, base.value], rel=2e-3)


def test_months_with_no_rate_yet_take_the_last_one(home):
    query = "select esp_usd_per_w from results.monthly_costs where period >= '2026-11'"
    with duckdb.connect(home / "warehouse.duckdb") as connection:
        dollars = connection.sql(query).df()
        with shown_in(connection, "EUR") as shown:
            rates = (shown.sql(query).df() / dollars).esp_usd_per_w
        (last,) = connection.sql(LAST_EURO_RATE).fetchone()
    assert list(rates) == pytest.approx([1 / last] * 25)


def test_every_price_that_is_drawn_is_converted(in_yuan, bundled_home):
    pairs = list(zip(drawn(bundled_home), drawn(in_yuan), strict=True))
    assert len(pairs) > 500
    for dollars, yuan in pairs:
        assert yuan["unit"] == dollars["unit"].replace("USD", "CNY")
        if dollars["series"] != "Move" and float(dollars["value"]):
            low, high = (6, 7.3) if "USD" in dollars["unit"] else (0.999, 1.001)
            assert low < float(yuan["value"]) / float(dollars["value"]) < high, dollars


def test_the_spot_prices_move_is_that_in_yuan_and_its_parts_add_up(in_yuan):
    rows = drawn(in_yuan)
    *parts, whole = (float(row["value"]) for row in rows if row["series"] == "Move")
    spot = {row["at"]: float(row["value"]) for row in rows if row["series"] == "Spot price"}
    last_year = [price for month, price in spot.items() if month.endswith("2025")]
    assert whole == pytest.approx(spot["November 2026"] - sum(last_year) / 12, abs=0.002)
    assert sum(parts) == pytest.approx(whole)


def test_every_table_with_money_that_the_body_reads_is_converted(in_yuan, bundled):
    page = re.sub(r"base64,[^\"]+", "", html(in_yuan))
    # An offer may be in any currency, so its form lists them all.
    page = re.sub(r"(?s)<(script|select)\b.*?</\1>", "", page)
    assert "USD" not in page.partition("<nav")[0]
    # These state the assumptions for equipment, which stay in dollars, or quote a source.
    assert {name for name, text in sections(page).items() if "USD" in text} <= {
        "caveats",
        "notes",
        "sources",
    }
    files = [*REPOSITORY.glob("reports/sections/*.py"), *REPOSITORY.glob("reports/front/*.py")]
    read = set(re.findall(r"(?:mart|results)\.\w+", " ".join(map(Path.read_text, files))))
    with_money = {name for name in read if "_usd" in str(bundled.sql(f"from {name}").columns)}
    # The first is shown as dollars, and the others only as ratios or for their megawatts.
    assert with_money - set(CONVERTED) == {
        "mart.firm_capacity_investment",
        "mart.outside_figures",
        "results.esp_sensitivity",
        "results.monthly_cost_record",
    }


def test_the_warehouse_and_the_datasets_stay_in_dollars(in_yuan, bundled):
    query = "select esp_usd_per_w from mart.asp_vs_esp where is_headline"
    exported = in_yuan / "exports/latest/parquet/mart_asp_vs_esp.parquet"
    (dollars,) = bundled.sql(query).fetchone()
    for each in (query, query.replace("mart.asp_vs_esp", f"'{exported}'")):
        assert pvcost.sql(each, home=in_yuan).esp_usd_per_w.item() == dollars
