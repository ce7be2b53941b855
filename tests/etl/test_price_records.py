"""Files with one price for each sale. The records here are simulated."""

import gzip

import duckdb
import pytest

from etl.errors import InputError
from etl.readers import price_records
from tests.support.warehouses import built, load_into, one, unbuilt

SYSTEMS = (
    "state,installation_date,PV_system_size_DC,total_installed_price\n"
    "CA,2015-03-01,5,20000\nCA,2015-07-01,10,20000\nNY,2016-01-01,4,12000\n"
    "CA,2015-07-01,-1,20000\nCA,2015-07-01,5,-1\nCA,-1,5,20000\n"
)


@pytest.fixture(params=["held whole", "streamed"], autouse=True)
def _either_route(request, monkeypatch):
    if request.param == "streamed":
        monkeypatch.setattr(price_records, "_SMALL_BYTES", 0)


def prices(content, **options):
    warehouse = unbuilt()
    load_into(warehouse, content, **options)
    query = "select price_usd_per_w from raw.price_records order by all"
    return [price for (price,) in warehouse.sql(query).fetchall()]


@pytest.mark.parametrize("save", [str.encode, lambda text: gzip.compress(text.encode())])
def test_minus_one_is_missing(save):
    assert prices(save(SYSTEMS)) == [2, 3, 4]


def test_parquet_records(tmp_path):
    (tmp_path / "systems.csv").write_text(SYSTEMS)
    duckdb.read_csv(tmp_path / "systems.csv").write_parquet(str(tmp_path / "systems.parquet"))
    assert prices(tmp_path / "systems.parquet") == [2, 3, 4]


def test_own_records_with_decimal_commas():
    content = "Date;Price (USD/kW)\n13.01.2020;1.250,5\n14.01.2020;300\n"
    options = {"records": True, "series": "module_price", "region": "World"}
    assert prices(content, **options) == pytest.approx([0.3, 1.2505])


@pytest.mark.parametrize("line", ["CA,2015-01-01,5,call us", "CA,2015-01-01,5,20,000", "CA,x,5,9"])
def test_a_bad_record_is_refused_at_its_line(line):
    with pytest.raises(InputError, match="line 8"):
        prices(SYSTEMS + line + "\n")


def test_records_are_summed_up_by_year_and_not_counted_twice():
    warehouse = unbuilt(bundled=True)
    load_into(warehouse, SYSTEMS)
    assert load_into(warehouse, SYSTEMS).load_id is None
    load_into(warehouse, SYSTEMS + "CA,2017-01-01,5,10000\n")
    summary = one(built(warehouse), "mart.record_prices", year=2015)
    assert (summary.records, summary.mean_usd_per_w) == (2, 3)
