"""A warehouse is built again from what lies beside it. The figures loaded here are simulated."""

import json
import shutil
from collections import Counter

import duckdb
import pandas as pd
import pytest

import pvcost
from etl.store import bundled
from pvcost.operations import load as intake
from pvcost.operations.restore import replaying
from tests.released.test_released import RELEASES, old_home
from tests.support.commands import pvcost_command, query
from tests.support.damaging import DAMAGES, change, corrupt_table
from tests.support.files import bundled_series, market_csv, write
from tests.support.server import Answer, web_server
from tests.support.simulated_reports import Report, write_report
from warehouse.files.integrity import sha256
from warehouse.history.as_of import rewind
from warehouse.history.kept_rows import raw_tables
from warehouse.schema.migrations import result_tables

LOADED = ["meta.loads", *raw_tables(), "mart.observations", "mart.firm_costs", "mart.revisions"]
RESULTS = result_tables()
RUNS = ["meta.run_inputs", "meta.reported_figures", *RESULTS]
OWN_THINGS = """
    create schema mine;
    create sequence mine.numbers;
    create table mine.notes (id integer primary key default nextval('mine.numbers'), note varchar);
    insert into mine.notes (note) values ('first');
    create macro mine.twice(x, times := 2) as x * times;
    create view mine.doubled as select mine.twice(count(*)) as firms from mart.firms;
"""


def chart(folder, price_year):
    """The same table as Our World in Data gives, whose dollars only its description tells."""
    about = {"cost": {"shortName": "cost", "unit": f"constant {price_year} US$ per watt"}}
    write(folder, "chart.metadata.json", json.dumps({"columns": about}))
    return write(folder, "chart.csv", "entity,code,year,cost\nWorld,OWID_WRL,2020,0.4\n")


@pytest.fixture(scope="module")
def lived_in(bundled_home, tmp_path_factory):
    """A home with a run, into which figures have since come by every way that there is."""
    files = tmp_path_factory.mktemp("lived_in")
    home = shutil.copytree(bundled_home, files / "home", symlinks=True)
    cpi = bundled_series("cpi", "Germany")
    rebased = [f"cpi,Germany,{year},{2 * cpi[str(year)]},index,," for year in range(2015, 2020)]
    outlook = "year,Module price (USD/W)\n2025,0.2\n2028,0.1\n"
    write_report(files / "report.pdf", Report())
    misspelt, *_ = pvcost.load(
        write(files, "misspelt.csv", market_csv("module_price,NEWLAND,2020,0.3,USD/W,,")),
        write(files, "rebased.csv", market_csv(*rebased)),
        chart(files, 2023),
        files / "report.pdf",
        home=home,
    ).loads
    pvcost.withdraw(misspelt.load_id, home=home)
    sales = "date,price\n2020-01-05,3.1\n2020-02-07,2.9\n"
    frame = pd.DataFrame({"year": [2021], "Module price (USD/W)": [0.25]})
    pvcost.load(write(files, "outlook.csv", outlook), frame, region="Newland", home=home)
    options = pvcost.LoadOptions(records=True, series="system_price", region="Peru", unit="USD/W")
    pvcost.load(write(files, "sales.csv", sales), options=options, home=home)
    pvcost.enter("module_price", 2022, 0.24, unit="USD/W", source="me", region="Peru", home=home)
    chart(home / "inbox", 2024).rename(home / "inbox/renamed.csv")
    (home / "inbox/chart.metadata.json").rename(home / "inbox/renamed.metadata.json")
    assert not intake.load_inbox(home).refusals
    with web_server() as server:
        euros = b"observation_date,EXUSEU\n2020-01-01,1.11\n2020-02-01,1.09\n"
        server.answers["EXUSEU"] = [Answer(euros)]
        settings = f'[sources]\nfred_series = ["EXUSEU"]\nfred_url = "{server.url}/fred"'
        write(home, "pvcost.toml", settings)
        assert pvcost.refresh("fred", home=home).fetches[0].problem is None
    change(home / "warehouse.duckdb", OWN_THINGS)
    return home


@pytest.fixture
def used(lived_in, tmp_path):
    return shutil.copytree(lived_in, tmp_path / "used", symlinks=True)


def contents(home, tables):
    with duckdb.connect(home / "warehouse.duckdb", read_only=True) as connection:
        return {name: Counter(connection.sql(f"from {name}").fetchall()) for name in tables}


def load_id(home, name):
    (row,) = query(home, f"select load_id from meta.loads where file_name = '{name}'")
    return row["load_id"]


def original(home, name):
    (path,) = home.glob(f"archive/*/{name}")
    return path


def test_the_home_has_loads_that_depend_on_more_than_their_files(lived_in):
    figures = "select region, period, price_year, unit_factor from raw.observations"
    rows = query(
        lived_in, f"{figures} semi join (from meta.loads where origin = 'user') using (load_id)"
    )
    assert {row["price_year"] for row in rows if row["region"] == "World"} == {2023, 2024}
    assert {row["unit_factor"] for row in rows if row["region"] == "Germany"} == {0.5}
    assert {row["period"] for row in rows if row["region"] == "Newland"} == {"2021", "2025"}


def test_years_later_a_file_that_does_not_open_comes_back_row_for_row(used, lived_in, monkeypatch):
    DAMAGES["truncated"](used / "warehouse.duckdb")
    damaged = (used / "warehouse.duckdb").read_bytes()
    write(used, "warehouse.duckdb.wal", "a log of the damaged file")
    monkeypatch.setenv("PVCOST_TODAY", "2029-03-31")

    result = pvcost_command("restore", "--home", used)

    assert result.exit_code == 0
    assert "Restored 10 of your 10 load(s), 1 of them withdrawn; 1 run(s)" in result.stdout
    assert result.stderr.count("Warning") == 2
    assert "tables, views or macros" in result.stderr
    assert "log of downloads" in result.stderr
    assert contents(used, LOADED + RUNS) == contents(lived_in, LOADED + RUNS)
    run = "select * exclude (finished_at) replace (date_trunc('second', started_at) as started_at, "
    run += "json(settings) as settings) from meta.runs"
    assert query(used, run) == query(lived_in, run)
    (kept,) = used.glob("warehouse.before-restore-2029*.duckdb")
    assert kept.read_bytes() == damaged
    assert [path.name for path in used.glob("*.wal")] == [f"{kept.name}.wal"]
    record = "record/loads.jsonl"
    assert (used / record).read_bytes() == (lived_in / record).read_bytes()

    (first_load,) = query(used, "select min(loaded_at) as at from meta.loads where origin = 'user'")
    with duckdb.connect(used / "warehouse.duckdb") as connection:
        rewind(connection, pd.Timestamp(first_load["at"]).to_pydatetime())
        counts = "select (select count(*) from meta.runs), count(*) from meta.loads"
        assert connection.sql(f"{counts} where origin = 'user'").fetchone() == (1, 1)


def test_a_sound_warehouse_loses_nothing_and_a_dry_run_changes_nothing(used, lived_in):
    before = sorted(used.iterdir()), (used / "warehouse.duckdb").read_bytes()
    assert "Would restore 10 of your 10" in repr(pvcost.restore(used, dry_run=True))
    assert (sorted(used.iterdir()), (used / "warehouse.duckdb").read_bytes()) == before

    outcome = pvcost.restore(used)

    assert (outcome.losses, outcome.own_tables) == ([], ["mine.notes"])
    assert {load.taken_from for load in outcome.loads} == {"archive", "record"}
    tables = [*LOADED, *RUNS, "meta.runs", "meta.fetches", "mine.notes", "mine.doubled"]
    catalog = "(select schema_name, table_name, column_name, comment from duckdb_columns())"
    assert contents(used, [*tables, catalog]) == contents(lived_in, [*tables, catalog])
    change(used / "warehouse.duckdb", "insert into mine.notes (note) values ('second')")
    assert query(used, "select id from mine.notes") == [{"id": 1}, {"id": 2}]


def test_what_is_readable_in_a_damaged_file_makes_up_for_the_rest(used, lived_in):
    big = "create table mine.big as select random() as x from range(50000)"
    edit = "update raw.price_records set price_usd_per_w = 9"
    change(used / "warehouse.duckdb", f"{big}; {edit}")
    for table in ("mine.big", "results.hindcasts_by_run"):
        corrupt_table(used / "warehouse.duckdb", table)
    original(used, "report.pdf").unlink()

    outcome = pvcost.restore(used)

    assert contents(used, LOADED + RESULTS) == contents(lived_in, LOADED + RESULTS)
    table, copied, edited = outcome.losses
    assert "mine.big could not be brought back" in table
    assert "(report.pdf) was copied from the old file" in copied
    assert f"Load(s) {load_id(used, 'sales.csv')} do not give the rows" in edited
    assert (outcome.own_tables, outcome.lost_loads) == (["mine.notes"], [])
    assert not query(used, "from duckdb_tables() where table_name = 'big'")


def test_a_load_that_cannot_be_replayed_is_named_and_keeps_its_number(
    used, lived_in, tmp_path, monkeypatch
):
    def newer_reader(connection, path, options, *others, **named):
        if path.name == "report.pdf":
            raise KeyError("a fault")
        options = pvcost.LoadOptions() if path.name == "outlook.csv" else options
        return load_file(connection, path, options, *others, **named)

    load_file, lost = replaying.load_file, ["report.pdf", "outlook.csv", "sales.csv", "EXUSEU.csv"]
    ids = [load_id(used, name) for name in lost]
    original(used, "EXUSEU.csv").unlink()
    original(used, "sales.csv").write_text("date,price\n2020-01-05,99\n")
    (used / "warehouse.duckdb").unlink()
    with monkeypatch.context() as patch:
        patch.setattr(replaying, "load_file", newer_reader)
        result = pvcost_command("restore", "--home", used)

    assert result.exit_code == 1
    assert "Restored 6 of your 10 load(s)" in result.stdout
    for number, name, why in zip(
        ids, lost, ["a fault", "refused", "changed", "missing"], strict=True
    ):
        (line,) = (line for line in result.stderr.splitlines() if f"Load {number} ({name})" in line)
        assert why in line
    assert f"Try: pvcost load {original(used, 'outlook.csv')} --home {used}" in result.stderr

    new = write(tmp_path, "new.csv", market_csv("module_price,Chile,2020,0.3,USD/W,,"))
    result = pvcost_command("load", new, "--home", used)
    assert (f"(load {ids[-1] + 1})" in result.stdout, "Warning" in result.stderr) == (True, False)
    shutil.copytree(lived_in / "archive", used / "archive", dirs_exist_ok=True)
    assert all(load.taken_from for load in pvcost.restore(used).loads)
    assert [load_id(used, name) for name in lost] == ids


def test_an_old_backup_is_told_from_the_record_and_brought_forward(used, lived_in, bundled_home):
    shutil.copy(bundled_home / "warehouse.duckdb", used)
    result = pvcost_command("load", "--inbox", "--home", used)
    assert "older than the record of loads. It lacks load 7, load 8" in result.stderr
    pvcost.restore(used)
    assert contents(used, LOADED) == contents(lived_in, LOADED)


@pytest.mark.parametrize("damage", ["corrupt blocks", "dropped table", "another database"])
def test_a_file_that_opens_is_restored_and_its_run_still_stands(home, bundled_home, damage):
    DAMAGES[damage](home / "warehouse.duckdb")
    outcome = pvcost.restore(home)
    assert contents(home, LOADED + RUNS) == contents(bundled_home, LOADED + RUNS)
    assert outcome.own_tables == ["main.shopping"] * (damage == "another database")
    assert not pvcost.run(home).is_new


def test_an_upgrade_does_not_take_away_the_figures_that_were_bundled_before(
    home, bundled_home, tmp_path, monkeypatch
):
    folder = shutil.copytree(bundled.FOLDER, tmp_path / "upgraded")
    with (folder / "market.csv").open("a") as market:
        market.write("module_price,Newland,2020,0.3,USD/W,,simulated\n")
    monkeypatch.setattr(bundled, "FOLDER", folder)
    (home / "warehouse.duckdb").unlink()
    pvcost.restore(home)
    for table, rows in contents(bundled_home, ["meta.loads", "raw.observations"]).items():
        assert rows < contents(home, [table])[table]


@pytest.mark.unread("pdf", "datasets", "sections")
def test_runs_go_on_and_their_forecasts_are_scored(home, tmp_path):
    runs = home / "exports/runs"
    for number in (2, 3, 4):  # Simulated later runs: 1 has been cleared, and 4 was never published.
        folder = shutil.copytree(runs / "000001", runs / f"{number:06d}")
        package = json.loads((folder / "datapackage.json").read_text())
        package["run"]["run_id"] = number
        package["resources"] = []
        write(folder, "datapackage.json", json.dumps(package))
    shutil.rmtree(runs / "000002")
    (home / "exports/latest").unlink()
    (home / "exports/latest").symlink_to("runs/000003")
    write(runs / "000001/parquet", "results_breaks.parquet", "damaged")
    (home / "warehouse.duckdb").unlink()

    outcome = pvcost.restore(home)

    assert outcome.runs == [1, 3]
    assert "results.breaks_by_run lacks the results of run(s) 1." in outcome.losses
    assert "Run(s) 2 and their forecasts could not" in outcome.losses[-1]
    write(home / "inbox", "a.csv", market_csv("module_price,World,2025,0.2,USD/W,2025,owid_2025"))
    assert pvcost.run(home).run_id == 4
    assert query(home, "from mart.forecast_outcomes where run_id = 1 and year = 2025")


def test_a_run_with_nothing_new_writes_a_record_that_is_missing_or_cut_short(home):
    record = home / "record/loads.jsonl"
    before = [json.loads(line) | {"metadata_sha256": 0} for line in record.read_text().splitlines()]
    for damage in (
        lambda: shutil.rmtree(record.parent),
        lambda: write(record.parent, record.name, "{"),
    ):
        damage()
        assert not pvcost.run(home).is_new
        lines = record.read_text().splitlines()
        assert [json.loads(line) | {"metadata_sha256": 0} for line in lines] == before


each_release = pytest.mark.parametrize("release", RELEASES[:2], ids=lambda folder: folder.name)
USERS_LOADS = """(
    select load_id, loaded_at, file_name, sha256, rows_read, withdrawn_at
    from meta.loads where origin = 'user'
)"""
FORECASTS = (
    "(select run_id, model, scenario, year, median_real_usd_per_w from results.forecasts_by_run)"
)


@each_release
def test_a_released_home_gets_a_record_with_its_next_command(release, tmp_path):
    home = old_home(release, tmp_path)
    forecasts = contents(home, [FORECASTS])
    pvcost.connect(home).close()
    before = contents(home, LOADED)
    DAMAGES["zero bytes"](home / "warehouse.duckdb")
    outcome = pvcost.restore(home)
    assert contents(home, [*LOADED, FORECASTS]) == before | forecasts
    assert (outcome.runs, len(outcome.losses)) == ([1, 2], 1)
    assert query(home, "from custom.margins")


@each_release
def test_a_released_home_that_is_damaged_before_it_has_a_record_gets_what_can_be_had(
    release, tmp_path
):
    home = old_home(release, tmp_path)
    before = contents(home, [USERS_LOADS, FORECASTS])
    (home / "archive" / ("0" * 64)).mkdir()
    write(home / "archive" / ("0" * 64), "later.csv", "not what its folder says")
    DAMAGES["zeroed header"](home / "warehouse.duckdb")
    outcome = pvcost.restore(home)
    assert contents(home, [USERS_LOADS, FORECASTS]) == before
    assert "There is no whole record of the loads" in repr(outcome)
    assert [load.file_name for load in outcome.lost_loads] == ["later.csv"]
    assert "do not give the rows" not in repr(outcome)


def test_without_a_record_a_load_that_needed_its_options_is_named(home, tmp_path):
    path = write(tmp_path, "a.csv", "region,year,Module price (USD/W)\nPeru,2020,0.3\n")
    (load,) = pvcost.load(path, price_year=2015, home=home).loads
    folder = home / "exports/runs/000001"
    revisions = folder / "parquet/mart_revisions.parquet"
    was = sha256(revisions)
    with pvcost.connect(home) as connection:  # As a run would, without its cost.
        connection.execute(f"copy mart.revisions to '{revisions}'")
    descriptor = (folder / "datapackage.json").read_text()
    write(folder, "datapackage.json", descriptor.replace(was, sha256(revisions)))
    shutil.rmtree(home / "record")
    (home / "warehouse.duckdb").unlink()
    assert f"Load(s) {load.load_id} do not give the rows" in pvcost.restore(home).losses[-1]
