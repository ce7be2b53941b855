"""Yearly statistics of simulated sales."""

from statistics import geometric_mean, mean, stdev

import pytest

from etl.store.withdrawing import withdraw_load
from tests.marts.comparing import assert_rows
from tests.marts.simulating import us_cpi
from tests.support.files import market_csv
from tests.support.warehouses import built, load_into, unbuilt

pytestmark = pytest.mark.xdist_group("marts_market_records")
# Their geometric mean is 2, and the ends lie just inside and just outside five times that.
KEPT, OUTLIERS = [2 / 4.9, 1, 4, 2 * 4.9], [2 / 5.1, 2 * 5.1]


def load_sales(connection, source, *sales):
    lines = [f"{day},{area},{price!r}" for day, area, prices in sales for price in prices]
    content = "\n".join(["date,area,price (USD/W)", *lines]) + "\n"
    options = {"series": "system_price", "region": "Simland", "source": source}
    return load_into(connection, content, records=True, **options).load_id


def statistics(prices, to_real, outliers=0):
    return {
        "series": "system_price",
        "region": "Simland",
        "records": len(prices),
        "outliers": outliers,
        "mean_usd_per_w": mean(prices),
        "mean_real_usd_per_w": to_real and mean(prices) * to_real,
        "sd_real_usd_per_w": stdev(prices) * to_real if to_real and len(prices) > 1 else None,
        "base_year": to_real and 2016,
    }


def test_the_newest_file_counts_for_each_area_and_year_without_its_outliers():
    assert geometric_mean(KEPT + OUTLIERS) == pytest.approx(2)
    connection = unbuilt()
    load_into(connection, market_csv(*us_cpi({2015: 100, 2016: 125})))
    load_sales(
        connection,
        "survey",
        ("2015-03-01", "North", [70, 80]),
        ("2015-03-01", "South", [*KEPT[:2], OUTLIERS[0]]),
        ("2016-03-01", "North", [30]),
        ("2010-03-01", "North", [5, 6]),
    )
    load_sales(connection, "survey", ("2015-09-01", "North", [*KEPT[2:], OUTLIERS[1]]))
    load_sales(connection, "other", ("2015-09-01", "North", [40, 44]))
    withdraw_load(connection, load_sales(connection, "survey", ("2016-05-01", "North", [1, 2])))
    built(connection, money={"deflator": "cpi", "base_year": 2016})
    expected = {
        ("survey", 2010): statistics([5, 6], None),
        ("survey", 2015): statistics(KEPT, 1.25, outliers=2),
        ("survey", 2016): statistics([30], 1),
        ("other", 2015): statistics([40, 44], 1.25),
    }
    assert_rows(connection, "mart.record_prices", "source_id, year", expected)
