"""Real processes that are killed, run out of space, or meet each other."""

import json
import re
import shutil
import signal
from itertools import count

import duckdb
import pytest

import pvcost
from tests.support.files import market_csv, write
from tests.support.forking import COMMAND_LINE, forked
from tests.support.processes import read_until
from warehouse.publish import switch

# On one worker, so that one server does the imports for all.
pytestmark = pytest.mark.xdist_group("crashes")

# Kills the process as it is about to make its Nth change to a name that holds MARK.
DIE_AT_STEP = """
import os, sys
mark, steps_left = sys.argv[1], int(sys.argv[2])
def count_down(event, arguments):
    global steps_left
    changes = ("os.rename", "os.symlink", "os.link", "os.remove", "os.rmdir", "os.mkdir")
    if event in changes and mark in str(arguments):
        steps_left -= 1
        if not steps_left:
            os.kill(os.getpid(), 9)
sys.addaudithook(count_down)
"""
NO_SECTIONS = """
import pytest, tests.support.unread
tests.support.unread.leave_out(pytest.MonkeyPatch(), "sections")
"""
RUN = "import pvcost; pvcost.run(sys.argv[3])"
LOAD = "import pvcost; pvcost.load(sys.argv[3] + '/inbox/simulated.csv', home=sys.argv[3])"
RESTORE = "import pvcost; pvcost.restore(sys.argv[3])"
LIMIT_FILE_SIZE = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, ({0}, {0}))\n"
SWITCH = """
from pathlib import Path
from warehouse.publish.switch import switch_together
root = Path(sys.argv[3])
switch_together({root / "file": root / "2/text", root / "sub/latest": root / "2"}, root / ".switch")
"""


@pytest.fixture
def python(memory):
    return lambda program, *arguments: forked(memory, NO_SECTIONS + program, *arguments)


@pytest.fixture
def dying(python):
    def was_killed(program, mark, step, folder):
        with python(DIE_AT_STEP + program, mark, step, folder) as process:
            output = process.communicate()[0]
        assert process.returncode in (0, -signal.SIGKILL), output
        return process.returncode != 0

    return was_killed


def run_to_the_end(python, home):
    with python(COMMAND_LINE, "run", "--home", home) as process:
        output = process.communicate()[0]
    assert process.returncode == 0, output


def published_run(home):
    """The one run that the warehouse, the report, the index and the datasets all show."""
    with duckdb.connect(home / "warehouse.duckdb", read_only=True) as connection:
        (run_id,) = connection.sql("select max(run_id) from results.forecasts").fetchone()
    datasets = home / "exports/latest"
    package = json.loads((datasets / "datapackage.json").read_text())
    assert package["run"]["run_id"] == run_id
    assert all(
        (datasets / each["path"]).stat().st_size == each["bytes"] for each in package["resources"]
    )
    assert f"· run {run_id} ·" in (home / "reports/latest/report.html").read_text()
    assert (home / "reports/latest/report.pdf").read_bytes().rstrip().endswith(b"%%EOF")
    assert re.search(r", run (\d+)</a>", (home / "reports/index.html").read_text())[1] == str(
        run_id
    )
    return run_id


@pytest.fixture
def home(home):
    write(home / "inbox", "simulated.csv", market_csv("module_price,India,2020,0.3,USD/W,,"))
    return home


def test_a_kill_at_each_stage_leaves_one_whole_run_and_the_next_run_succeeds(home, python, dying):
    for stage in ("Opening", "Building", "Reading", "Fitting", "Writing"):
        with python(COMMAND_LINE, "run", "--home", home) as process:
            read_until(process, stage)
        assert published_run(home) == 1
    assert dying(RUN, "paths.json", 1, home)
    assert published_run(home) == 1
    run_to_the_end(python, home)
    assert published_run(home) == 2
    assert (home / "inbox/loaded/simulated.csv").exists()


@pytest.mark.parametrize(("mark", "step", "shown"), [("current',", 2, 1), ("current/0", 2, 2)])
def test_a_kill_on_either_side_of_the_switch_leaves_one_whole_run(
    home, python, dying, mark, step, shown
):
    assert dying(RUN, mark, step, home)
    assert (home / "warehouse.duckdb").is_symlink()
    assert published_run(home) == shown
    run_to_the_end(python, home)
    assert published_run(home) == 2
    assert not (home / "warehouse.duckdb").is_symlink()
    assert not (home / ".switch").exists()


@pytest.mark.parametrize("is_first", [False, True])
def test_a_kill_at_every_step_of_the_switch_shows_all_old_or_all_new(tmp_path, dying, is_first):
    seen = []
    for step in count(1):
        root = tmp_path / str(step)
        for name in ("1", "2", "sub"):
            (root / name).mkdir(parents=True)
            write(root / name, "text", name)
        if not is_first:
            write(root, "file", "1")
            (root / "sub/latest").symlink_to("../1")
        paths = [root / "file", root / "sub/latest/text"]
        was_killed = dying(SWITCH, "", step, root)
        (shown,) = {path.read_text() if path.exists() else None for path in paths}
        switch.finish_switch(root / ".switch")
        assert {path.read_text() if path.exists() else None for path in paths} == {shown}
        assert not (root / "file").is_symlink()
        seen.append(shown)
        if not was_killed:
            break
    assert list(dict.fromkeys(seen)) == [None if is_first else "1", "2"]


def test_a_failed_write_is_explained_and_changes_nothing(home, python):
    limit = LIMIT_FILE_SIZE.format((home / "warehouse.duckdb").stat().st_size)
    with python(limit + COMMAND_LINE, "run", "--home", home) as process:
        output = process.communicate()[0]
    assert process.returncode == 1
    assert "File too large" in output
    assert "Traceback" not in output
    assert published_run(home) == 1
    run_to_the_end(python, home)
    assert published_run(home) == 2


@pytest.mark.parametrize("most_bytes", [0, 100_000, 1_000_000])
def test_a_restore_that_cannot_write_is_explained_and_changes_nothing(home, python, most_bytes):
    write(home, "warehouse.duckdb", "damaged")
    before = (home / "record/loads.jsonl").read_bytes()
    program = LIMIT_FILE_SIZE.format(most_bytes) + COMMAND_LINE
    with python(program, "restore", "--home", home) as process:
        output = process.communicate()[0]
    assert process.returncode == 1
    assert "File too large" in output
    assert "Traceback" not in output
    assert "pvcost restore" not in output
    assert (home / "warehouse.duckdb").read_text() == "damaged"
    assert (home / "record/loads.jsonl").read_bytes() == before


@pytest.mark.parametrize(("mark", "step", "loads"), [("current',", 2, 0), ("current/0", 2, 1)])
def test_a_load_killed_on_either_side_of_the_switch_is_in_the_record_only_if_published(
    home, dying, mark, step, loads
):
    assert dying(LOAD, mark, step, home)
    with duckdb.connect(home / "warehouse.duckdb", read_only=True) as connection:
        assert len(connection.sql("from meta.loads where origin = 'user'").fetchall()) == loads
    assert len(list(home.glob("archive/*/simulated.csv"))) == 1
    write(home, "warehouse.duckdb", "damaged")
    assert sum(load.origin == "user" for load in pvcost.restore(home).loads) == loads


def test_a_restore_killed_at_each_stage_loses_nothing_and_the_next_succeeds(home, python, dying):
    (load,) = pvcost.load(home / "inbox/simulated.csv", home=home).loads
    write(home, "warehouse.duckdb", "damaged")
    (home / "record/loads.jsonl").unlink()  # So that a new record is swapped in too.
    for stage in ("Examining", f"Restoring load {load.load_id}"):
        with python(COMMAND_LINE, "restore", "--home", home) as process:
            read_until(process, stage)
        assert (home / "warehouse.duckdb").read_text() == "damaged"
    assert dying(RESTORE, "current',", 2, home)
    assert (home / "warehouse.duckdb").read_text() == "damaged"
    assert not (home / "record/loads.jsonl").exists()
    switch.finish_switch(home / ".switch")  # Or the next kill would fall in that.
    assert dying(RESTORE, "current/0", 2, home)
    assert (home / "warehouse.duckdb").is_symlink()
    assert published_run(home) == 1

    assert pvcost.restore(home).losses == []
    assert b"damaged" in [path.read_bytes() for path in home.glob("warehouse.before-restore-*")]
    india = pvcost.sql("from mart.observations where source_id = 'user'", home=home)
    assert india[["load_id", "value"]].to_numpy().tolist() == [[load.load_id, 0.3]]


def test_of_two_runs_at_once_one_does_the_work(home, python):
    command = [COMMAND_LINE, "run", "--home", home]
    with python(*command) as first, python(*command) as second:
        outputs = [process.communicate()[0] for process in (first, second)]
    assert (first.returncode, second.returncode) == (0, 0)
    assert sorted("Nothing is new" in output for output in outputs) == [False, True]
    assert published_run(home) == 2


@pytest.mark.parametrize("has_links", [True, False])
@pytest.mark.unread("sections")
def test_a_home_copied_without_its_links_runs(home, tmp_path, monkeypatch, has_links):
    def refuse(*_):
        raise OSError("Operation not supported")

    copy = shutil.copytree(home, tmp_path / "copy")
    if not has_links:
        monkeypatch.setattr(switch, "_link", refuse)
    pvcost.run(copy)
    assert published_run(copy) == 2
    assert (copy / "reports/latest").is_symlink() == has_links


@pytest.mark.parametrize("command", [["run"], ["schedule", "--once", "report"]])
def test_where_not_even_a_log_can_be_written_the_cause_is_still_told(home, python, command):
    job = 'schedule.jobs.report = { cron = "@weekly", command = "run", retries = 0 }'
    write(home, "pvcost.toml", f"{job}\nnotify.webhook_files = true")
    with python(LIMIT_FILE_SIZE.format(0) + COMMAND_LINE, *command, "--home", home) as process:
        output = process.communicate()[0]
    assert process.returncode == 1
    assert "File too large" in output
    assert "Traceback" not in output
    assert published_run(home) == 1
