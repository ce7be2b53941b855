"""pvcost from Python, with DataFrames in and out. The prices here are made up."""

import json

import nbformat
import numpy as np
import pandas as pd
import pytest
from nbclient import NotebookClient

import pvcost
from tests.support.commands import pvcost_command
from tests.support.files import REPOSITORY, firm_csv, write

VOLUMES = 10 * 1.5 ** np.arange(16)
CURVE = pd.DataFrame(
    {
        "year": range(2005, 2021),
        "price": 90 * VOLUMES**-0.3 * np.exp(np.random.default_rng(1).normal(0, 0.03, 16)),
        "cumulative": VOLUMES,
    }
)


def test_the_example_runs_and_shows_tables_and_charts(home):
    book = nbformat.read(REPOSITORY / "docs/example.ipynb", as_version=4)
    folder = home.rename(home.with_name("pvcost-data")).parent
    NotebookClient(book, resources={"metadata": {"path": folder}}).execute()
    for cell in (cell for cell in book.cells if cell.cell_type == "code"):
        shown = cell.outputs[-1].data
        assert "image/png" in shown if "plot()" in cell.source else "<table" in shown["text/html"]


def test_a_query_gives_a_dataframe_and_changes_nothing(bundled_home):
    query = "select firms from mart.asp_vs_esp where period = ?"
    assert pvcost.sql(query, ["2025"], home=bundled_home).firms.tolist() == [6]
    assert len(pvcost.sql("select ?", [np.int32(1)], home=bundled_home)) == 1
    for refused in ("drop table mart.asp_vs_esp", "from nowhere", " "):
        with pytest.raises(pvcost.PvcostError):
            pvcost.sql(refused, home=bundled_home)


@pytest.mark.parametrize(
    "frame",
    [
        CURVE,
        CURVE.set_index("year"),
        CURVE.set_index("year").rename_axis(None),
        CURVE.sample(frac=1, random_state=0),
        CURVE.set_index("year").T,
        CURVE.set_index("year", drop=False),
        CURVE.drop(columns="year").set_index(pd.period_range("2005", "2020", freq="Y")),
    ],
    ids=["columns", "index", "unnamed", "shuffled", "turned", "twice", "periods"],
)
def test_a_fit_of_any_shape_of_frame_is_that_of_numpy(frame):
    slope = np.polyfit(np.log(CURVE.cumulative), np.log(CURVE.price), 1)[0]
    fit = pvcost.fit(frame)
    assert fit.learning_rate == pytest.approx(1 - 2**slope, rel=1e-9)
    assert fit.to_dict()["last_year"] == 2020


def test_with_a_driver_the_learning_rate_holds_it_fixed():
    steel = np.exp(np.random.default_rng(2).normal(0, 0.2, 16)) * VOLUMES**-0.1
    frame = CURVE.assign(steel=steel, price=VOLUMES**-0.3 * steel**0.5)
    assert pvcost.fit(frame, drivers="steel").learning_rate == pytest.approx(1 - 2**-0.3)


@pytest.mark.parametrize(
    ("name", "keywords", "flags"),
    [("fit", {}, []), ("hindcast", {}, []), ("forecast", {"growth": 0.2}, ["--growth", "20%"])],
)
def test_a_result_is_the_commands(name, keywords, flags, tmp_path):
    CURVE.to_csv(path := tmp_path / "dataframe.csv", index=False)
    result = getattr(pvcost, name)(CURVE, **keywords)
    said = pvcost_command(name, path, *flags)
    assert str(result).split() == (said.stdout + said.stderr).split()
    printed = json.loads(pvcost_command(name, path, *flags, "--format", "json").stdout)
    rows = printed if name == "hindcast" else printed["methods" if name == "fit" else "forecasts"]
    pd.testing.assert_frame_equal(result.to_frame(), pd.DataFrame(rows), check_dtype=False)
    assert result.plot().axes[0].lines


def test_a_dataframe_loads_and_its_text_stays_text(home):
    frame = pd.DataFrame({"price": [0.17, 0.14]}, pd.to_datetime(["2024-01-01", "2024-02-01"]))
    with pytest.raises(pvcost.PvcostError, match="Try: --series SERIES"):
        pvcost.load(frame, home=home)
    intake = pvcost.load(frame, home=home, series="module_price", region="<b>", unit="USD/W")
    stored = pvcost.sql("from mart.observations where region = '<b>' order by period", home=home)
    assert dict(zip(stored.period, stored.value, strict=True)) == {"2024-01": 0.17, "2024-02": 0.14}
    assert "2 new" in repr(intake)
    assert "&lt;b&gt;" in intake._repr_html_()


def test_fiscal_quarters_land_in_their_own_months(home):
    prices = pd.Series([0.2, 0.19, 0.18], pd.period_range("2025Q1", periods=3, freq="Q-MAR"))
    said = {"series": "module_price", "region": "India", "unit": "USD/W"}
    intake = pvcost.load(prices, home=home, dry_run=True, **said)
    assert intake.loads[0].series[0].first_period == "2024Q2"
    assert "nothing was saved" in repr(intake)


def test_volumes_are_not_summed_across_a_missing_year():
    with pytest.raises(pvcost.PvcostError, match="line 10: A year is missing"):
        pvcost.fit(CURVE.drop(8), accumulate=True)


def test_a_forecast_by_month_says_that_growth_is_by_month():
    months = CURVE.drop(columns="year").set_index(pd.date_range("2020", periods=16, freq="MS"))
    shown = repr(pvcost.forecast(months, 0.03))
    assert "in period 26" in shown
    assert "3.0% in each period" in shown


def test_a_run_reads_as_its_findings(bundled_home):
    shown = repr(pvcost.run(bundled_home))
    assert "six makers sold" in shown
    assert "RunOutcome(" not in shown


def test_an_explanation_writes_money_in_millions(home, tmp_path):
    lines = firm_csv("Acme,2024,revenue,1245773000,USD,", "Acme,2024,cogs,987654,thousand USD,")
    pvcost.load(write(tmp_path, "acme.csv", lines), home=home)
    shown = repr(pvcost.explain("Acme", 2024, home))
    assert "1,245.8 million USD" in shown
    assert "987.7 million USD" in shown
    assert "1245773000" not in shown
