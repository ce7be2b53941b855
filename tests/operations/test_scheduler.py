"""The scheduler, as a real process with real children. Servers are on the loopback address."""

import json
import signal
import sys
from datetime import UTC, datetime
from itertools import islice
from zoneinfo import ZoneInfo

import pytest

from tests.support.commands import pvcost_command, query
from tests.support.files import REPOSITORY, market_csv, write
from tests.support.processes import PVCOST, other_session, read_until, started
from warehouse.home import Home
from warehouse.scheduling.job_log import JobEntry, log_job
from warehouse.settings.cron import fire_times

SCHEDULER = [sys.executable, REPOSITORY / "scheduler.py"]


def set_job(home, cron, command, **more):
    job = {"cron": cron, "command": command, **more}
    lines = [f"{key} = {json.dumps(value)}" for key, value in job.items()]
    write(home, "pvcost.toml", "\n".join(["[schedule.jobs.job]", *lines]))


def outcomes(home):
    return [json.loads(line)["outcome"] for line in (home / "jobs.jsonl").read_text().splitlines()]


def last_ran_long_ago(home):
    log_job(Home(home), JobEntry("job", "succeeded", "2020-01-01T00:00:00+00:00"))


def stop(process):
    process.send_signal(signal.SIGTERM)
    read_until(process, "Stopped")
    assert process.wait() == 0


def times(cron, zone, start, count):
    after = datetime.fromisoformat(start).replace(tzinfo=ZoneInfo(zone))
    found = islice(fire_times(cron, zone, after.astimezone(UTC)), count)
    return [f"{time.astimezone(ZoneInfo(zone)):%a %d %H:%M}" for time in found]


@pytest.mark.parametrize(
    ("cron", "start", "expected"),
    [
        ("0 6 * * 0", "2026-06-01", ["Sun 07 06:00"]),
        ("0 6 * * 7", "2026-06-01", ["Sun 07 06:00"]),
        ("0 6 * * 1", "2026-06-02", ["Mon 08 06:00"]),
        ("0 6 3 * fri", "2026-06-01", ["Wed 03 06:00", "Fri 05 06:00"]),
        ("@weekly", "2026-06-01", ["Sun 07 00:00"]),
        # The clocks skip 02:30 on 29 March, and pass it twice on 25 October.
        ("30 2 * * *", "2026-03-28 12:00", ["Sun 29 03:00", "Mon 30 02:30"]),
        ("30 2 * * *", "2026-10-24 12:00", ["Sun 25 02:30", "Mon 26 02:30"]),
    ],
)
def test_cron_has_its_standard_meaning(cron, start, expected):
    assert times(cron, "Europe/Berlin", start, len(expected)) == expected


def test_a_restart_in_the_repeated_hour_does_not_fire_again():
    second_pass = datetime(2026, 10, 25, 1, 10, tzinfo=UTC)
    assert next(fire_times("30 2 * * *", "Europe/Berlin", second_pass)).day == 26


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ('jobs.a = { cron = "0 6 31 2 *", command = "run" }', "0 6 31 2 *"),
        ('jobs.a = { cron = "0 6 * *", command = "run" }', "not a cron time"),
        ('jobs.a = { cron = "0 6 * * *", command = "rm -r ." }', "must start with"),
        ('timezone = "Berlin"', "not a time zone"),
    ],
)
def test_a_schedule_that_cannot_work_is_refused(tmp_path, settings, message):
    write(tmp_path, "pvcost.toml", f"[schedule]\n{settings}")
    result = pvcost_command("schedule", "--list", "--home", tmp_path)
    assert result.exit_code == 1
    assert message in result.stderr


def test_the_default_jobs_are_listed(tmp_path):
    with started(*SCHEDULER, "--list", "--home", tmp_path) as process:
        listing = process.communicate()[0]
    assert listing == pvcost_command("schedule", "--list", "--home", tmp_path).stdout
    assert "pvcost refresh" in listing
    assert "pvcost run (0 6 * * mon, UTC)\n  Mon " in listing


def test_a_job_is_listed_where_the_terminal_lacks_its_letters(tmp_path, monkeypatch):
    write(
        tmp_path,
        "pvcost.toml",
        'schedule.jobs.job = { cron = "@daily", command = "load 隆基.csv" }',
    )
    monkeypatch.setenv("PYTHONIOENCODING", "cp1252")
    with started(*SCHEDULER, "--list", "--home", tmp_path) as process:
        assert r"pvcost load \u9686\u57fa.csv" in process.communicate()[0]


def test_the_scheduler_fires_a_real_run_and_no_second_scheduler_starts(home):
    write(home / "inbox", "simulated.csv", market_csv("module_price,India,2020,0.3,USD/W,,"))
    set_job(home, "*/2 * * * * *", "run")
    with started(*SCHEDULER, "--home", home) as process:
        read_until(process, "job started")
        with started(*PVCOST, "schedule", "--home", home) as second:
            assert "already running" in second.communicate()[0]
        # It came due again and again while it ran, and did not overlap itself.
        assert "job started" not in read_until(process, "job succeeded")
        stop(process)
    assert query(home, "select max(run_id) as run from meta.runs") == [{"run": 2}]


def test_a_missed_job_runs_once_after_a_restart(home):
    set_job(home, "0 0 1 1 *", "run")
    last_ran_long_ago(home)
    assert "Is the scheduler running?" in pvcost_command("status", "--home", home).stderr
    for expected in ("job succeeded", "job is due"):
        with started(*SCHEDULER, "--home", home) as process:
            read_until(process, expected)
            stop(process)
    assert outcomes(home) == ["succeeded", "succeeded"]
    assert pvcost_command("status", "--home", home).exit_code == 0


def test_a_job_that_a_stop_interrupts_is_still_owed(home):
    set_job(home, "0 0 1 1 *", "run --force")
    last_ran_long_ago(home)
    with other_session(home, read_only=False), started(*SCHEDULER, "--home", home) as process:
        read_until(process, "job started")
        stop(process)
    assert outcomes(home) == ["succeeded", "interrupted"]
    assert "was missed" in pvcost_command("schedule", "--list", "--home", home).stdout


def test_a_job_that_hangs_is_stopped_tried_again_and_shown_by_status(home):
    set_job(home, "0 0 1 1 *", "run", timeout_seconds=0.5, retries=1, retry_seconds=0)
    with other_session(home, read_only=False):
        result = pvcost_command("schedule", "--once", "job", "--home", home)
    assert (result.exit_code, result.stderr.count("job started")) == (1, 2)
    status = pvcost_command("status", "--home", home)
    assert status.exit_code == 1
    assert "'job' failed: It was stopped at its timeout" in status.stderr
