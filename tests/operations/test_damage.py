"""Whatever meets a damaged or a missing warehouse names the remedy, and changes nothing."""

import shutil
import struct
from functools import partial, reduce
from operator import xor

import pytest

import pvcost
from pvcost.operations import load as intake
from tests.support.commands import pvcost_command, query
from tests.support.damaging import DAMAGES, change, corrupt_table, overwrite
from tests.support.files import market_csv, write
from warehouse.publish.draft import Draft

PRICES = market_csv("module_price,India,2020,0.3,USD/W,,")  # Simulated.
RAW = "select sum(value) from raw.observations"


@pytest.mark.parametrize("damage", DAMAGES)
def test_commands_and_functions_name_restore(home, tmp_path, damage):
    DAMAGES[damage](home / "warehouse.duckdb")
    before = (home / "warehouse.duckdb").read_bytes()
    prices = write(tmp_path, "prices.csv", PRICES)
    for command in (["run"], ["report"], ["export"], ["load", prices], ["sql", RAW]):
        result = pvcost_command(*command, "--home", home)
        assert (result.exit_code, f'pvcost restore --home "{home}"' in result.stderr) == (1, True)
    figure = {"unit": "GW", "source": "simulated", "firm": "TSL"}
    for call in (
        partial(pvcost.sql, RAW),
        partial(pvcost.withdraw, 7),
        partial(pvcost.enter, "shipments_module", 2012, 2, **figure),
    ):
        with pytest.raises(pvcost.PvcostError, match="pvcost restore"):
            call(home=home)
    assert (home / "warehouse.duckdb").read_bytes() == before


@pytest.mark.parametrize(
    ("command", "table"),
    [(["status"], "meta.runs"), (["explain", "TSL", "2012"], "mart.firm_costs")],
)
def test_a_commands_own_query_that_meets_damage_names_restore(home, command, table):
    corrupt_table(home / "warehouse.duckdb", table)
    result = pvcost_command(*command, "--home", home)
    assert (result.exit_code, "pvcost restore" in result.stderr) == (1, True)


def test_damage_that_a_change_would_not_read_is_not_copied_on(home):
    corrupt_table(home / "warehouse.duckdb", "results.hindcasts_by_run")
    with pytest.raises(pvcost.PvcostError, match=r"results\.hindcasts_by_run.* cannot be read"):
        pvcost.load(home=home)


def test_a_run_with_nothing_new_reads_every_table_unless_no_byte_has_changed(home, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr("pvcost.operations.run.require_sound", None)
        assert not pvcost.run(home).is_new
    corrupt_table(home / "warehouse.duckdb", "results.hindcasts_by_run")
    with pytest.raises(pvcost.PvcostError, match=r"results\.hindcasts_by_run.* cannot be read"):
        pvcost.run(home)


def test_a_failed_query_on_a_sound_warehouse_is_not_taken_for_damage(bundled_home):
    result = pvcost_command("sql", "select 'x'::integer", "--home", bundled_home)
    assert "Conversion Error" in result.stderr
    assert "restore" not in result.stderr


def newer_storage(path):
    """Raise the version in DuckDB's header, under the checksum that DuckDB would write."""
    overwrite(path, 12, struct.pack("<Q", 999))
    words = struct.unpack("<511Q", path.read_bytes()[8:4096])
    checksum = reduce(xor, (word * 0xBF58476D1CE4E5B9 % 2**64 for word in words), 5381)
    overwrite(path, 0, struct.pack("<Q", checksum))


def newer_format(path):
    change(path, "insert into meta.migrations values (999, 'future', '9.0')")


@pytest.mark.parametrize("make_newer", [newer_format, newer_storage])
def test_a_newer_warehouse_is_not_damaged_and_is_not_restored(home, make_newer):
    make_newer(home / "warehouse.duckdb")
    before = (home / "warehouse.duckdb").read_bytes()
    for command in ("status", "run", "restore"):
        result = pvcost_command(command, "--home", home)
        assert "Upgrade pvcost" in result.stderr
        assert "pvcost restore" not in result.stderr
    assert (home / "warehouse.duckdb").read_bytes() == before


def test_an_archive_without_a_warehouse_starts_afresh_only_on_purpose(home, tmp_path):
    pvcost.load(write(tmp_path, "prices.csv", PRICES), home=home)
    (home / "warehouse.duckdb").unlink()
    old_home = shutil.copytree(home, tmp_path / "old", ignore=shutil.ignore_patterns("record"))
    for folder in (home, old_home):
        for command in (["run"], ["status"], ["sql", "select 1"], ["load", "--inbox"]):
            result = pvcost_command(*command, "--home", folder)
            assert result.exit_code == 1
            assert "pvcost restore" in result.stderr
            assert "move the archive out" in result.stderr
        assert not (folder / "warehouse.duckdb").exists()

    record = (home / "record/loads.jsonl").read_bytes()
    (home / "archive").rename(tmp_path / "archive")
    result = pvcost_command("load", "--inbox", "--home", home)
    assert (result.exit_code, "A new one is made" in result.stderr) == (0, True)
    assert query(home, "from meta.loads where origin = 'user'") == []
    assert [path.read_bytes() for path in home.glob("record/loads.replaced-*")] == [record]


def test_a_first_command_that_failed_after_archiving_has_lost_no_warehouse(tmp_path, monkeypatch):
    (tmp_path / "inbox").mkdir()
    write(tmp_path / "inbox", "prices.csv", PRICES)
    with monkeypatch.context() as patch:
        patch.setattr(Draft, "publish", lambda *_, **__: 1 / 0)
        with pytest.raises(ZeroDivisionError):
            intake.load_inbox(tmp_path)
    assert list(tmp_path.glob("archive/*/prices.csv"))
    assert len(intake.load_inbox(tmp_path).loads) == 1


def test_a_mistyped_home_is_not_restored(tmp_path):
    with pytest.raises(pvcost.PvcostError, match="no warehouse, archive or datasets"):
        pvcost.restore(tmp_path / "mistyped")
    assert not (tmp_path / "mistyped").exists()
