"""Failures and reports reach a webhook and a mail server, both on the loopback address."""

import base64
import email
import email.policy
import json
import socket
from datetime import date
from types import SimpleNamespace

import duckdb
import pytest
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

from tests.support.commands import pvcost_command
from tests.support.files import write
from tests.support.server import Answer, web_server
from warehouse.home import Home
from warehouse.scheduling.job_log import JobEntry, log_job
from warehouse.scheduling.jobs import JobRunner
from warehouse.scheduling.messages import tell_someone
from warehouse.settings import Settings, read_settings

TOKEN, PASSWORD = "s3cret-token", "s3cret-password"
JOBS = """
[schedule.jobs]
report = { cron = "@weekly", command = "run" }
broken = { cron = "@weekly", command = "load absent.csv", retries = 0 }
"""


@pytest.fixture
def webhook(monkeypatch):
    with web_server() as server:
        server.answers[TOKEN] = [Answer()]
        monkeypatch.setenv("PVCOST_WEBHOOK_URL", f"{server.url}/{TOKEN}")
        yield server


@pytest.fixture
def mailbox(monkeypatch):
    mails = []

    async def receive(_server, _session, envelope):
        mails.append(email.message_from_bytes(envelope.content, policy=email.policy.default))
        return "250 OK"

    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    controller = Controller(
        SimpleNamespace(handle_DATA=receive),
        hostname="127.0.0.1",
        port=port,
        ready_timeout=60,
        auth_require_tls=False,
        authenticator=lambda *login: AuthResult(
            success=login[-1].password == PASSWORD.encode(), handled=False
        ),
    )
    controller.start()
    monkeypatch.setenv("PVCOST_SMTP_PASSWORD", PASSWORD)
    settings = f"""
        smtp_host = "127.0.0.1"
        smtp_port = {port}
        smtp_security = "none"
        smtp_user = "pvcost"
        sender = "pvcost@example.org"
        recipients = ["team@example.org"]
    """
    yield SimpleNamespace(mails=mails, settings=settings)
    controller.stop()


def run_job(home, name):
    result = pvcost_command("schedule", "--once", name, "--home", home)
    assert "s3cret" not in result.output + (home / "jobs.jsonl").read_text()
    return result


def test_a_failure_reaches_both_channels(home, webhook, mailbox):
    write(home, "pvcost.toml", f"{JOBS}[notify]{mailbox.settings}")
    assert run_job(home, "report").exit_code == 0
    assert run_job(home, "broken").exit_code == 1
    (request,), (mail,) = webhook.requests, mailbox.mails
    assert json.loads(request.body)["event"] == "failure"
    assert "absent.csv" in json.loads(request.body)["text"]
    assert "'broken' failed" in mail["Subject"]
    assert "absent.csv" in mail.get_content()


def test_a_report_is_delivered_once(home, webhook, mailbox):
    write(
        home,
        "pvcost.toml",
        f"{JOBS}[notify]\nreports = true\nwebhook_files = true{mailbox.settings}",
    )
    for _ in range(2):
        assert run_job(home, "report").exit_code == 0
    (request,), (mail,) = webhook.requests, mailbox.mails
    pdf = (home / "reports/latest/report.pdf").read_bytes()
    assert next(mail.iter_attachments()).get_content() == pdf
    assert base64.b64decode(json.loads(request.body)["files"][0]["base64"]) == pdf
    assert "six makers" in mail.get_body().get_content()
    assert "Latest spot price: 0.114 (2026-11, USD/W)" in mail.get_body().get_content()


def test_a_report_that_was_not_delivered_shows_in_status_and_is_sent_next_time(
    home, webhook, mailbox
):
    write(home, "pvcost.toml", f"{JOBS}[notify]\nreports = true{mailbox.settings}")
    webhook.answers[TOKEN] = [Answer(status=500), Answer()]
    assert run_job(home, "report").exit_code == 1
    assert "The webhook answered 500" in pvcost_command("status", "--home", home).stderr
    assert run_job(home, "report").exit_code == 0
    assert (len(webhook.requests), len(mailbox.mails)) == (2, 1)


def test_a_refused_file_and_broken_settings_reach_a_person(home, webhook):
    write(home, "pvcost.toml", JOBS)
    write(home / "inbox", "junk.csv", "junk")
    assert run_job(home, "report").exit_code == 0
    write(home, "pvcost.toml", "oops")
    assert run_job(home, "report").exit_code == 1
    refused, broken = (json.loads(request.body)["text"] for request in webhook.requests)
    assert "junk.csv" in refused
    assert "not valid TOML" in broken


@pytest.mark.parametrize(
    ("security", "password", "message"),
    [("none", "s3cret-wrong", "535"), ("starttls", PASSWORD, "STARTTLS")],
)
def test_mail_that_cannot_go_safely_is_not_sent(tmp_path, mailbox, security, password, message):
    write(tmp_path, "pvcost.toml", "[notify]" + mailbox.settings.replace("none", security))
    result = pvcost_command(
        "schedule", "--test-message", "--home", tmp_path, env={"PVCOST_SMTP_PASSWORD": password}
    )
    assert (result.exit_code, mailbox.mails) == (1, [])
    assert message in result.stderr
    assert "s3cret" not in result.output


def test_the_report_carries_the_due_list_when_it_has_changed(home, webhook):
    write(home, "pvcost.toml", f"{JOBS}[notify]\nreports = true")
    settings, summary = read_settings(home / "pvcost.toml"), home / "reports/latest/summary.json"
    for run_id, day in enumerate([date(2026, 12, 24), date(2027, 1, 4), date(2027, 3, 1)], 1):
        summary.write_text(json.dumps(json.loads(summary.read_text()) | {"run_id": run_id}))
        entry = JobEntry("report", "succeeded", day.isoformat())
        log_job(Home(home), tell_someone(entry, [], Home(home), settings, day))
    first, same, later = (json.loads(request.body)["text"] for request in webhook.requests)
    assert "2026-10 was due on 2026-12-15. To get it: pvcost refresh fred" in first
    assert "was due" not in same
    assert "first:\n- module_price in China: the latest is 2026-11" in later


def test_a_download_that_has_gone_stale_is_told_once_by_each_channel(home, webhook):
    with duckdb.connect(home / "warehouse.duckdb") as connection:
        connection.execute("""
            insert into meta.fetches
                (source, url, fetched_at, outcome, latest_period, stale_after_days)
            values ('late.csv', '', '2026-12-24', 'unchanged', '2026-01', 90),
                ('dropped.csv', '', '2026-06-01', 'unchanged', '2026-01', 90),
                ('moving.csv', '', '2026-12-24', 'changed', '2026-11', 90)
        """)
    webhook.answers[TOKEN] = [Answer(status=500), Answer()]
    for _ in range(3):
        entry = JobEntry("refresh", "succeeded", "2026-12-24")
        log_job(Home(home), tell_someone(entry, [], Home(home), Settings(), date(2026, 12, 24)))
    assert len(webhook.requests) == 2
    text = json.loads(webhook.requests[1].body)["text"]
    assert text.endswith("gone stale\nlate.csv is stale: it still ends at 2026-01.")


def test_a_mistake_in_the_settings_is_mailed_by_the_last_that_worked(tmp_path, mailbox):
    write(tmp_path, "pvcost.toml", f"[notify]{mailbox.settings}")
    assert pvcost_command("schedule", "--list", "--home", tmp_path).exit_code == 0
    write(tmp_path, "pvcost.toml", "[notify\n")
    # A service manager starts the scheduler again and again, which must not flood the mailbox.
    for arguments in (["--once", "report"], [], []):
        result = pvcost_command("schedule", *arguments, "--home", tmp_path)
        assert (result.exit_code, "not valid TOML" in result.stderr) == (1, True)
    assert [mail["Subject"] for mail in mailbox.mails] == [
        "pvcost: the job 'report' could not start",
        "pvcost: the scheduler could not start",
    ]
    assert all("not valid TOML" in mail.get_content() for mail in mailbox.mails)
    assert not any(b"s3cret" in path.read_bytes() for path in tmp_path.iterdir())


def test_mail_settings_that_are_sound_serve_at_once_and_those_taken_out_are_forgotten(
    tmp_path, mailbox
):
    notify = f"[notify]{mailbox.settings}"
    write(tmp_path, "pvcost.toml", f"esp.tax_rate = 9\n{notify}")
    pvcost_command("schedule", "--once", "report", "--home", tmp_path)
    for text in (notify, ""):
        write(tmp_path, "pvcost.toml", text)
        pvcost_command("schedule", "--list", "--home", tmp_path)
    write(tmp_path, "pvcost.toml", "oops")
    pvcost_command("schedule", "--once", "report", "--home", tmp_path)
    (mail,) = mailbox.mails
    assert "esp.tax_rate" in mail.get_content()


def test_a_running_scheduler_mails_its_childs_mistake_in_the_settings(tmp_path, mailbox):
    job = 'schedule.jobs.report = { cron = "@weekly", command = "run", retries = 0 }'
    path = write(tmp_path, "pvcost.toml", f"{job}\n[notify]{mailbox.settings}")
    runner = JobRunner(Home(tmp_path), read_settings(path))
    write(tmp_path, "pvcost.toml", "oops")
    assert runner.run("report").outcome == "failed"
    assert "not valid TOML" in mailbox.mails[0].get_content()
