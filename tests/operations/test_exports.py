"""The datasets, read back by the tools that they are for."""

import csv
import json
import os
import uuid
from dataclasses import asdict

import duckdb
import frictionless
import openpyxl
import pandas as pd
import pytest
import sqlalchemy as sa

import pvcost
from pvcost.operations import run as running
from reports.report import KeyFigure, Report
from tests.support.commands import pvcost_command, query
from tests.support.files import write
from tests.support.warehouses import one

FORMULAS = ["=1+1", "{=2+2}"]


def test_the_data_package_is_valid_and_a_changed_file_is_not(home):
    folder = home / "exports/latest"
    report = frictionless.validate(str(folder / "datapackage.json"))
    assert report.valid, report.flatten(["type", "message"])
    assert len(report.tasks) == len(list(folder.glob("*/*"))) > 100

    costs = frictionless.Package(str(folder / "datapackage.json")).get_resource("mart_firm_costs")
    assert costs.schema.get_field("esp_usd_per_w").custom["unit"] == "USD/W"
    assert costs.schema.primary_key == ["firm", "period"]
    path = folder / costs.path
    path.write_text(path.read_text().replace("TSL", "XSL"))
    assert costs.validate().flatten(["type"]) == [["hash-count"]]


def primary_keys(home):
    resources = json.loads((home / "exports/latest/datapackage.json").read_bytes())["resources"]
    return {
        each["title"]: each["schema"].get("primaryKey") for each in resources if "schema" in each
    }


def test_every_dataset_has_a_primary_key(bundled_home):
    keys = primary_keys(bundled_home)
    assert [name for name, key in keys.items() if not key] == []
    assert (keys["meta.runs"], keys["results.hindcast_scores"]) == (["run_id"], ["row_key"])


@pytest.mark.unread("pdf", "sections")
def test_a_key_that_does_not_hold_is_left_out_with_a_warning(home):
    (home / "views").mkdir()
    for name, key in {"good": "firm, period", "twice": "firm", "unknown": "maker"}.items():
        write(home / "views", f"{name}.sql", f"-- key: {key}\nfrom mart.firm_costs")
    write(home / "views", "empty.sql", "-- key: note\nselect '' as note")
    write(home / "views", "front.sql", "select count(*) as figures from results.key_figures")

    result = pvcost_command("run", "--home", home)

    assert result.exit_code == 0
    assert {name: key for name, key in primary_keys(home).items() if "custom." in name} == {
        "custom.good": ["firm", "period"],
        **dict.fromkeys(["custom.twice", "custom.unknown", "custom.empty", "custom.front"]),
    }
    empty, twice, unknown = (line for line in result.stderr.splitlines() if "its key" in line)
    assert empty.startswith("Warning: custom.empty is exported without its key (note): a part is")
    assert "rows have" in twice
    assert "it has no column maker" in unknown
    assert (home / "exports/latest/csv/custom_front.csv").read_text() == "figures\n5\n"


@pytest.mark.unread("pdf", "sections")
def test_page_ones_figures_are_stored_as_the_report_was_last_written(home, monkeypatch):
    figures = [
        KeyFigure("gap", "Gap", "Simulated", "2025", 0.25, "+25%", tests=3),
        KeyFigure("spot_price", "Spot price", "None is loaded"),
    ]
    monkeypatch.setattr("reports.render.key_figures", lambda *_: figures)

    report = running.report(home).report

    expected = [
        {"run_id": 1, "position": place, **asdict(figure), "report_date": report.date}
        for place, figure in enumerate(figures, start=1)
    ]
    assert query(home, "from results.key_figures_by_run order by position") == expected
    exported = pd.read_csv(home / "exports/latest/csv/results_key_figures.csv")
    assert list(exported.name) == ["gap", "spot_price"]


def test_a_dashboard_gets_the_runs_and_page_one(bundled_home, bundled, database):
    url, schema = database
    pvcost.export(bundled_home, database=url, schema=schema, tables=["runs", "key_figures"])
    engine = sa.create_engine(url, poolclass=sa.NullPool)
    (run,) = pd.read_sql_table("meta_runs", engine, schema).itertuples()
    assert (run.run_id, run.finished_at) == (1, one(bundled, "meta.runs").finished_at)
    assert json.loads(run.settings)["forecast"]["seed"] == 0
    figures = pd.read_sql_table("results_key_figures", engine, schema).sort_values("position")
    report = Report.read(bundled_home / "reports/latest")
    assert list(zip(figures.name, figures.value, strict=True)) == [
        (figure.name, figure.value) for figure in report.key_figures
    ]
    assert set(figures.report_date) == {pd.Timestamp(report.date)}


def test_csv_and_parquet_hold_the_warehouses_values(bundled_home, bundled, tmp_path):
    pvcost.export(bundled_home, folder=tmp_path)
    expected = bundled.sql("from mart.firm_costs order by all")
    parquet = bundled.read_parquet(str(tmp_path / "parquet/mart_firm_costs.parquet"))
    assert parquet.fetchall() == expected.fetchall()
    text = pd.read_csv(tmp_path / "csv/mart_firm_costs.csv", float_precision="round_trip")
    assert list(text.esp_usd_per_w) == list(expected.df().esp_usd_per_w)
    assert json.loads((tmp_path / "datapackage.json").read_text())["sources"]


@pytest.mark.xdist_group("pyam")  # It takes seconds to import.
@pytest.mark.parametrize("name", ["forecasts.csv", "forecasts.xlsx"])
def test_pyam_reads_the_forecasts(bundled_home, bundled, tmp_path, monkeypatch, name):
    monkeypatch.setenv(
        "IXMP4_STORAGE_DIRECTORY", str(tmp_path)
    )  # Else it writes in the user's home.
    import pyam

    assert (
        pvcost_command("export", "--iamc", tmp_path / name, "--home", bundled_home).exit_code == 0
    )
    frame = pyam.IamDataFrame(tmp_path / name)
    key = {"scenario": "central", "year": 2035}
    (row,) = frame.filter(**key, region="China", variable="Price|*|Median").data.itertuples()
    expected = one(bundled, "results.forecasts", **key, series="China", is_headline=True)
    assert (row.value, row.unit) == (pytest.approx(expected.median_real_usd_per_w), "USD_2025/W")
    converted = frame.convert_unit("USD_2010/kW", to="USD_2015/W")
    chosen = converted.filter(**key, region="China", variable="Price (2010 USD)|*|Median")
    (row,) = chosen.data.itertuples()
    in_2015 = expected.median_real_usd_per_w / one(bundled, "mart.deflators", period="2015").to_real
    # pyam goes by the GDP deflator, and pvcost here by consumer prices.
    assert (row.value, row.unit) == (pytest.approx(in_2015, rel=0.01), "USD_2015/W")
    assert frame.scenario == ["central", "high", "low"]


@pytest.mark.unread("pdf", "sections")
def test_a_users_views_are_built_exported_and_stay_text(home, tmp_path):
    (home / "views").mkdir()
    write(
        home / "views",
        "a_last.sql",
        "-- Reads the other.\nselect *, [1, 2] as list from custom.notes;",
    )
    write(home / "views", "notes.sql", f"select unnest({FORMULAS}) as note -- a comment")
    pvcost.export(home, excel=tmp_path / "all.xlsx")

    book = openpyxl.load_workbook(tmp_path / "all.xlsx", read_only=True)
    cells = [row[0] for row in book["a_last"].iter_rows(min_row=2)]
    assert [(cell.value, cell.data_type) for cell in cells] == [(text, "s") for text in FORMULAS]
    assert ("a_last", "custom.a_last", "Reads the other.") in book["contents"].values
    assert {"firm_costs", "forecasts", "dictionary"} <= set(book.sheetnames)
    with (home / "exports/latest/csv/custom_a_last.csv").open() as file:
        assert list(csv.reader(file))[1] == ["'=1+1", "[1, 2]"]


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.sql", "from mart.nothing", "views/a.sql cannot be built"),
        ("a.sql", "selec 1", "syntax error"),
        ("a.sql", "drop table raw.firms", "one SELECT"),
        ("a.sql", "from custom.a", "read each other"),
        ("my view.sql", "select 1", "letters, digits"),
    ],
)
def test_a_broken_view_is_named_and_nothing_is_published(home, name, text, message):
    (home / "views").mkdir()
    write(home / "views", name, text)
    with pytest.raises(pvcost.PvcostError, match=message):
        pvcost.run(home)
    assert (home / "reports/latest").resolve().name == "000001"


@pytest.fixture(params=["sqlite", "postgresql"])
def database(request, tmp_path):
    """A URL and a schema. `.ci/run` starts the PostgreSQL."""
    if request.param == "sqlite":
        yield f"sqlite:///{tmp_path}/costs.db", None
        return
    if not (url := os.environ.get("PVCOST_TEST_POSTGRES")):
        pytest.skip("PVCOST_TEST_POSTGRES gives no database to write to")
    schema = f"test_{uuid.uuid4().hex}"
    yield url, schema
    with sa.create_engine(url, poolclass=sa.NullPool).begin() as connection:
        connection.exec_driver_sql(f"drop schema if exists {schema} cascade")


def test_a_database_gets_every_table_or_none(bundled_home, bundled, database):
    url, schema = database
    engine = sa.create_engine(url, poolclass=sa.NullPool)
    prefix = f"{schema}." if schema else ""

    def esp():
        costs = pd.read_sql_table("mart_firm_costs", engine, schema).sort_values(["firm", "period"])
        return list(costs.esp_usd_per_w)

    pvcost.export(bundled_home, database=url, schema=schema)
    expected = list(bundled.sql("from mart.firm_costs order by firm, period").df().esp_usd_per_w)
    assert esp() == expected
    assert {"meta_runs", "results_key_figures"} <= set(sa.inspect(engine).get_table_names(schema))

    with engine.begin() as connection:
        connection.exec_driver_sql(
            f"create view {prefix}theirs as select * from {prefix}mart_firm_costs"
        )
        connection.exec_driver_sql(f"update {prefix}mart_firm_costs set esp_usd_per_w = 7")
        connection.exec_driver_sql(f"drop table {prefix}mart_asp_vs_esp")
        connection.exec_driver_sql(f"alter table {prefix}results_forecasts add column mine text")
    with pytest.raises(pvcost.PvcostError, match=r"not pvcost's \(mine\)"):
        pvcost.export(bundled_home, database=url, schema=schema)
    assert set(esp()) == {7}
    assert not sa.inspect(engine).has_table("mart_asp_vs_esp", schema)

    pvcost.export(bundled_home, database=url, schema=schema, tables=["firm_costs"])
    assert esp() == expected


def test_a_database_that_cannot_be_reached_is_named_without_its_password(bundled_home, tmp_path):
    url = f"postgresql+psycopg://me:hunter2@/costs?host={tmp_path}"
    result = pvcost_command("export", "--database", "URL", "--home", bundled_home, env={"URL": url})
    assert result.exit_code == 1
    assert "Nothing was written to postgresql+psycopg://me:***@/costs" in result.stderr
    assert "hunter2" not in result.output


def test_a_view_never_replaces_a_users_table(home):
    with duckdb.connect(home / "warehouse.duckdb") as connection:
        connection.execute("create schema custom; create table custom.notes as select 42 as answer")
    (home / "views").mkdir()
    write(home / "views", "notes.sql", "select 1 as answer")
    with pytest.raises(pvcost.PvcostError, match=r"notes\.sql cannot be built"):
        pvcost.run(home)
    assert query(home, "from custom.notes") == [{"answer": 42}]


@pytest.mark.unread("pdf", "sections")
def test_a_view_follows_the_users_table_into_every_export(home, tmp_path):
    (home / "views").mkdir()
    url = f"sqlite:///{tmp_path}/costs.db"
    write(home / "views", "total.sql", "select sum(amount) as total from quotes")
    for amount, expected in (("3", "3"), ("0.25::double", "0.25")):
        with duckdb.connect(home / "warehouse.duckdb") as connection:
            connection.execute(f"create or replace table quotes as select {amount} as amount")
        pvcost.export(home, database=url, tables=["total"])
        assert (home / "exports/latest/csv/custom_total.csv").read_text() == f"total\n{expected}\n"
        assert str(pd.read_sql_table("custom_total", url).total.item()) == expected
