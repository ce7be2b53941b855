"""`pvcost fit` and `pvcost hindcast`, on simulated tables and on the bundled prices."""

import json

import pytest
from pytest import approx

from tests.support.commands import pvcost_command, query
from tests.support.files import sample, write

# Each doubling takes a fifth off.
EXACT = [(2000 + step, 2**step, 100 * 0.8**step) for step in range(6)]


def table(header, rows=EXACT):
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)])


def fitted(folder, text, *options):
    result = pvcost_command("fit", write(folder, "t.csv", text), "--format", "json", *options)
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (table("Year,Cumulative capacity (GW),Price"), []),
        (table("year,cumulative,cost", EXACT[::-1]), []),
        (table("period,cumulative,cost", [(f"2020-0{y - 1999}", x, p) for y, x, p in EXACT]), []),
        (table("Batteries\n\nYear,Volume,Unit cost"), []),
        (table("t,Q,P"), ["--year", "t", "--experience", "Q", "--price", "P"]),
        (table("year,annual production,price", [(y, max(x / 2, 1), p) for y, x, p in EXACT]), []),
        (table("Company,Year,Cumulative,Price\n,,GW,USD/W", [("A", *row) for row in EXACT]), []),
        (table("year,cumulative,price", [*EXACT, ("2006E", 64, 1), (2150, 99, 1)]), []),
        (
            table(
                "",
                [
                    (name, *row)
                    for name, row in zip(
                        ("Year", "Capacity", "Cost"), zip(*EXACT, strict=True), strict=True
                    )
                ],
            ),
            [],
        ),
        (
            table(
                "series,period,value",
                [
                    (n, y, v)
                    for y, *both in EXACT
                    for n, v in zip(("cumulative", "price"), both, strict=True)
                ],
            ),
            [],
        ),
        (
            table("year,cumulative,price,cell", [(*row, c) for c in "ab" for row in EXACT]),
            ["--entity", "b"],
        ),
        (table("cumulative units,price", [row[1:] for row in EXACT]), []),
        (
            table(
                "entity,year,cumulative,price", [("A", *row) for row in EXACT] + [("B", 2000, 1, 1)]
            ),
            ["--entity", "a"],
        ),
    ],
)
def test_ordinary_tables_give_the_same_rate(tmp_path, text, options):
    fit = fitted(tmp_path, text, *options)
    assert (fit["n"], fit["learning_rate"], fit["progress_ratio"]) == approx((6, 0.2, 0.8))
    assert fit["progress_ratio_se"] == approx(0, abs=1e-9)


def test_several_prices_a_year_are_fitted_as_records(tmp_path):
    rows = [
        (year, volume, price * factor) for year, volume, price in EXACT for factor in (0.9, 1.1)
    ]
    methods = fitted(tmp_path, table("year,cumulative,price", rows))["methods"]
    assert {row["method"]: row["n"] for row in methods} == {
        "records": 12,
        "means": 6,
        "means_weighted": 6,
    }


@pytest.mark.parametrize(
    ("command", "text", "message"),
    [
        ("fit", table("year,cumulative,price", EXACT[:2]), "at least 3"),
        ("fit", table("a,b,c"), "--price and --experience"),
        ("fit", table("cost,cumulative,price"), "Pass --price"),
        ("fit", table("year,cumulative,price", [*EXACT, (2006, 64, 0)]), "line 8"),
        ("fit", table("year,volume,price", [*EXACT, (2006, 5, 20)]), "--accumulate"),
        ("hindcast", table("year,cumulative,price"), "at least 11"),
        ("hindcast", table("year,cumulative,price", EXACT + EXACT), "second price"),
    ],
)
def test_a_table_that_cannot_be_used_gets_a_reason(tmp_path, command, text, message):
    result = pvcost_command(command, write(tmp_path, "t.csv", text))
    assert (result.exit_code, result.stdout) == (1, "")
    assert message in result.stderr


def test_hindcast_gives_the_rows_of_the_warehouse_and_needs_none(
    bundled_home, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    prices = """
        select year, cumulative_capacity_mw, price_real_usd_per_w from mart.experience
        where region = 'World' and year between 1976 and 1995
    """
    text = pvcost_command("sql", prices, "--format", "csv", "--home", bundled_home).stdout
    result = pvcost_command(
        "hindcast", write(tmp_path, "World.csv", text), "--format", "json", "--chart", "past.png"
    )
    ours = [row for row in json.loads(result.stdout) if row["is_headline"]]
    stored = query(
        bundled_home,
        "select * exclude (run_id, actual_months, crosses_join) replace (true as is_headline) "
        "from results.hindcasts where model = 'wright_adaptive' and origin + horizon <= 1995 "
        "order by origin, horizon",
    )
    assert len(ours) == 55
    assert ours == [approx(row) for row in stored]
    assert sorted(path.name for path in tmp_path.iterdir()) == ["World.csv", "past.png"]


def test_fit_draws_a_chart(tmp_path):
    fitted(tmp_path, table("year,cumulative,$ price $"), "--chart", tmp_path / "curve.svg")
    assert "The learning rate is 20.0%" in (tmp_path / "curve.svg").read_text()


def test_a_performance_curve_database_file_uses_its_last_column():
    result = pvcost_command("fit", sample("pcdb/DRAM.csv"), "--format", "json")
    assert "experience is 'Previous Shipments" in result.stderr
    assert json.loads(result.stdout)["n"] == 36


def test_with_a_driver_the_rate_that_holds_it_fixed_leads(tmp_path):
    silicon = [9, 30, 14, 8, 21, 5]
    rows = [(*row[:2], row[2] * cost**0.3, cost) for row, cost in zip(EXACT, silicon, strict=True)]
    text = table("year,cumulative,price,silicon", rows)
    assert fitted(tmp_path, text, "--driver", "silicon")["with_drivers"]["learning_rate"] == approx(
        0.2
    )
    printed = pvcost_command("fit", tmp_path / "t.csv", "--driver", "silicon").stdout
    assert printed.startswith("Learning rate 20.0% with silicon held fixed")


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ("cumulative,price\n" + "".join(f"{n},{1 / n}\n" for n in range(1, 702)), "700 prices"),
        ("price," * 20_001 + "\n" + "1," * 20_001, "20,000 columns"),
    ],
    ids=["rows", "columns"],
)
def test_a_table_over_a_limit_is_refused_with_it(tmp_path, text, limit):
    assert limit in pvcost_command("hindcast", write(tmp_path, "long.csv", text)).stderr
