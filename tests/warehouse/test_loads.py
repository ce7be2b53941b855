"""Loads are atomic and idempotent, keep history, and put the user first."""

import shutil

import pytest

import pvcost
from etl.store import bundled as bundled_files
from tests.support.commands import query
from tests.support.files import market_csv, write

WORLD_2020 = "series = 'module_price' and region = 'World' and period = '2020'"


def world_price(folder, value):
    return write(folder, "mine.csv", market_csv(f"module_price,World,2020,{value},USD/W,,mine"))


def current_price(home):
    return query(home, f"select value, source_id from mart.observations where {WORLD_2020}")


def test_the_same_file_twice_changes_nothing(home, tmp_path):
    pvcost.load(world_price(tmp_path, 0.3), home=home)
    before = query(home, "from mart.revisions order by all")
    (again,) = pvcost.load(world_price(tmp_path, 0.3), home=home).loads
    assert again.load_id is None
    assert query(home, "from mart.revisions order by all") == before


def test_a_revision_wins_and_the_old_values_stay(home, tmp_path):
    pvcost.load(world_price(tmp_path, 0.3), home=home)
    (revision,) = pvcost.load(world_price(tmp_path, 0.31), home=home).loads
    assert (revision.rows_added, revision.rows_revised) == (0, 1)
    assert current_price(home) == [{"value": 0.31, "source_id": "mine"}]
    history = query(
        home,
        "select origin, is_current from mart.revisions "
        "where subject = 'module_price' and detail = 'World' and period = '2020' order by load_id",
    )
    assert [tuple(row.values()) for row in history] == [
        ("bundled", False),
        ("user", False),
        ("user", True),
    ]


def test_a_users_value_outranks_a_later_upgrade(home, tmp_path, monkeypatch):
    pvcost.load(world_price(tmp_path, 0.3), home=home)
    newer = shutil.copytree(bundled_files.FOLDER, tmp_path / "newer_release")
    with (newer / "market.csv").open("a") as market:
        market.write("module_price,Newland,2020,0.5,USD/W,,ember\n")
    monkeypatch.setattr(bundled_files, "FOLDER", newer)
    pvcost.load(home=home)
    assert current_price(home) == [{"value": 0.3, "source_id": "mine"}]
    assert query(home, "select value from mart.observations where region = 'Newland'")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("module_price,China,2020,-1,USD/W,,", "bad.csv, line 2"),
        ("cumulative_capacity,World,2026,3000,MW,,", "another unit"),
        ("module_price,World,2019,400,USD/W,,", "Check the unit"),
    ],
)
def test_one_bad_file_stops_the_whole_load(home, tmp_path, line, message):
    before = (home / "warehouse.duckdb").read_bytes()
    bad = write(tmp_path, "bad.csv", market_csv(line))
    with pytest.raises(pvcost.PvcostError, match=message):
        pvcost.load(world_price(tmp_path, 0.3), bad, home=home)
    assert (home / "warehouse.duckdb").read_bytes() == before


def test_an_odd_value_loads_with_a_warning(home, tmp_path):
    (warning,) = pvcost.load(world_price(tmp_path, 1.5), home=home).warnings
    assert "module_price World 2020 is now 1.5" in warning


def test_an_unknown_source_is_registered(home, tmp_path):
    pvcost.load(world_price(tmp_path, 0.3), home=home)
    assert query(home, "select title, quality from mart.sources where source_id = 'mine'") == [
        {"title": "Loaded from mine.csv", "quality": "unrated"}
    ]


@pytest.mark.unread("pdf", "datasets", "sections")
def test_a_refused_inbox_file_does_not_block_the_rest(home):
    write(home / "inbox", "bad.csv", market_csv("cumulative_capacity,World,2026,3000,MW,,"))
    world_price(home / "inbox", 0.3)
    pvcost.run(home)
    assert current_price(home) == [{"value": 0.3, "source_id": "mine"}]
    assert (home / "inbox/loaded/mine.csv").exists()
    assert "another unit" in (home / "inbox/refused/bad.csv.reason.txt").read_text()
    assert not query(home, "from mart.observations where period = '2026' and region = 'World'")
