"""A full disk is told before any change, and breaks no log."""

import os
import shutil
from types import SimpleNamespace

import pytest

from tests.support.commands import pvcost_command
from tests.support.files import market_csv, write
from warehouse.home import Home
from warehouse.publish.room import bytes_needed, lack_of_room


@pytest.fixture
def set_free(monkeypatch):
    def set_to(free):
        monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=free))

    return set_to


def test_each_change_is_refused_without_room(home, tmp_path, set_free):
    prices = write(tmp_path, "a.csv", market_csv("module_price,India,2020,0.3,USD/W,,"))
    before = (home / "warehouse.duckdb").read_bytes()
    set_free(3_000_000)
    for command in (["run", "--force"], ["load", prices], ["withdraw", 7], ["restore"]):
        result = pvcost_command(*command, "--home", home)
        assert (result.exit_code, "has 3 MB free, and a run needs" in result.stderr) == (1, True)
    assert (home / "warehouse.duckdb").read_bytes() == before


def test_the_need_grows_with_the_warehouse_and_with_what_is_to_be_loaded(tmp_path, set_free):
    home = Home(tmp_path / "home")
    set_free(bytes_needed(home) + 1500)
    assert lack_of_room(home) is None
    assert lack_of_room(home, [write(tmp_path, "a.csv", bytes(1000))])
    home.inbox.mkdir(parents=True)
    write(home.root, "warehouse.duckdb", bytes(1000))
    assert lack_of_room(home) is None
    write(home.inbox, "a.csv", bytes(300))
    assert lack_of_room(home)
    home.scratch.mkdir()
    write(home.scratch, "left by a killed run", bytes(200))
    assert lack_of_room(home) is None


@pytest.mark.parametrize(("inodes", "is_lacking"), [(10**6, True), (0, False)])
def test_a_disk_may_be_out_of_inodes_or_count_none(
    tmp_path, set_free, monkeypatch, inodes, is_lacking
):
    set_free(10**12)
    drive = SimpleNamespace(f_files=inodes, f_favail=0)
    monkeypatch.setattr(os, "statvfs", lambda _: drive, raising=False)
    assert bool(lack_of_room(Home(tmp_path))) == is_lacking
