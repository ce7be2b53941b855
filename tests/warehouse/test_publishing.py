"""A run never disturbs a reader, and never publishes half of itself."""

import subprocess
import sys

import duckdb
import pytest

import pvcost
from reports import render
from tests.support.commands import query
from tests.support.files import market_csv, write
from tests.support.processes import other_session

RUNS = "select count(*) from meta.runs"


@pytest.fixture
def home(home):
    """With something new to load, so that a run has work to do."""
    write(home / "inbox", "new.csv", market_csv("module_price,India,2020,0.3,USD/W,,"))
    return home


def published_files(home):
    paths = [home / "warehouse.duckdb", *home.glob("*/latest/*.*")]
    return {path: path.read_bytes() for path in paths}


@pytest.mark.unread("datasets", "sections")
def test_readers_in_other_processes_and_a_run_all_succeed(home, monkeypatch):
    seen_during_the_run = []
    write_pdf = render.write_pdf

    def read_then_write_pdf(*arguments):
        with other_session(home) as newcomer:
            seen_during_the_run.append(newcomer.ask(RUNS))
        return write_pdf(*arguments)

    monkeypatch.setattr(render, "write_pdf", read_then_write_pdf)
    with other_session(home) as idle:
        assert pvcost.run(home).run_id == 2
        assert idle.ask(RUNS) == "[(1,)]"
    assert set(seen_during_the_run) == {"[(1,)]"}
    with other_session(home) as later:
        assert later.ask(RUNS) == "[(2,)]"


@pytest.mark.unread("pdf", "datasets", "sections")
def test_a_new_connection_sees_the_new_run_while_an_old_one_is_open(home):
    with pvcost.connect(home) as old:
        pvcost.run(home)
        with pvcost.connect(home) as new:
            assert (old.sql(RUNS).fetchone(), new.sql(RUNS).fetchone()) == ((1,), (2,))


@pytest.mark.unread("sections")
def test_a_run_that_fails_leaves_the_warehouse_the_report_and_the_inbox(home, monkeypatch):
    def fail(*_):
        raise OSError("No space left on device")

    before = published_files(home)
    monkeypatch.setattr(render, "write_pdf", fail)
    with pytest.raises(OSError, match="No space"):
        pvcost.run(home)
    assert published_files(home) == before
    assert (home / "inbox/new.csv").exists()
    assert "No space" in (home / "failures.jsonl").read_text()


@pytest.mark.unread("pdf", "datasets", "sections")
def test_a_read_write_session_is_named_and_keeps_its_writes(home):
    write(home, "pvcost.toml", "publishing.wait_seconds = 0.2")
    with other_session(home, read_only=False) as writer:
        writer.ask("create schema mine; create table mine.notes as select 42 as answer")
        with pytest.raises(pvcost.PvcostError, match=f"PID {writer.process.pid}"):
            pvcost.run(home)
    pvcost.run(home)
    assert query(home, "from mine.notes") == [{"answer": 42}]


def test_the_writes_of_a_session_that_crashed_survive(home):
    with other_session(home, read_only=False) as writer:
        writer.ask("create table notes as select 42 as answer")
        writer.process.kill()
    assert (home / "warehouse.duckdb.wal").exists()
    pvcost.load(home=home)
    assert query(home, "from notes") == [{"answer": 42}]


@pytest.mark.unread("sections")
def test_no_writer_can_open_the_file_during_a_run(home, monkeypatch):
    attempts = []

    def try_to_write(*_):
        program = "import duckdb, sys; duckdb.connect(sys.argv[1])"
        command = [sys.executable, "-c", program, home / "warehouse.duckdb"]
        attempts.append(subprocess.run(command, capture_output=True, text=True))
        return False

    monkeypatch.setattr(render, "write_pdf", try_to_write)
    pvcost.run(home)
    assert "Conflicting lock" in attempts[0].stderr


def test_a_file_from_a_newer_release_is_refused_and_left_alone(home):
    with duckdb.connect(home / "warehouse.duckdb") as connection:
        connection.execute("insert into meta.migrations values (999, 'future', '9.0')")
    before = published_files(home)
    for use in (pvcost.connect, pvcost.run):
        with pytest.raises(pvcost.PvcostError, match=r"format 999.*Upgrade pvcost"):
            use(home)
    assert published_files(home) == before


def test_a_file_that_is_no_warehouse_is_refused_and_left_alone(tmp_path):
    path = write(tmp_path, "warehouse.duckdb", "my notes")
    with pytest.raises(pvcost.PvcostError, match="cannot be opened as a warehouse"):
        pvcost.run(tmp_path)
    assert path.read_text() == "my notes"
