"""One scheduled job: a child `pvcost` process, with its timeout, its retries and its message."""

import json
import logging
import os
import subprocess
import sys
import time
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from pathlib import Path
from threading import Event

from warehouse.home import Home
from warehouse.scheduling.job_log import JobEntry, Outcome, last_delivered_run, log_job
from warehouse.scheduling.notifying import SECRETS, Message, has_channel, send
from warehouse.settings import Settings
from warehouse.settings.operations import Job

log = logging.getLogger("pvcost.scheduler")
_WRONG_USAGE = 2
_LINES_KEPT = 15
_POLL_SECONDS = 0.2


@dataclass(frozen=True)
class JobRunner:
    home: Home
    settings: Settings
    stopping: Event = field(default_factory=Event)

    def run(self, name: str) -> JobEntry:
        started_at, clock = datetime.now(UTC), time.monotonic()
        outcome, attempts, message = self._with_retries(name, self.settings.schedule.jobs[name])
        seconds = round(time.monotonic() - clock, 1)
        entry = JobEntry(name, outcome, started_at.isoformat(), seconds, attempts, message)
        log.info("%s %s after %g s", name, outcome, seconds)
        entry = self._tell_someone(entry)
        if entry.undelivered:
            log.error("%s: %s", name, entry.undelivered)
        log_job(self.home, entry)
        return entry

    def _with_retries(self, name: str, job: Job) -> tuple[Outcome, int, str | None]:
        attempts = 0
        while not self.stopping.is_set():
            attempts += 1
            log.info("%s started (attempt %d)", name, attempts)
            code, output = self._attempt(job)
            log.info("%s said:\n%s", name, output)
            if code == 0:
                return "succeeded", attempts, None
            if self.stopping.wait(_POLL_SECONDS):  # A signal may reach the child before us.
                break
            if attempts > job.retries or code == _WRONG_USAGE:
                return "failed", attempts, "\n".join(output.splitlines()[-_LINES_KEPT:])
            self.stopping.wait(job.retry_seconds * 2 ** (attempts - 1))
        return "interrupted", attempts, None

    def _attempt(self, job: Job) -> tuple[int, str]:
        """A child can be killed at any moment: it publishes a whole change or none."""
        deadline = time.monotonic() + job.timeout_seconds
        with subprocess.Popen(
            [sys.executable, "-P", "-m", "pvcost", *job.arguments],
            cwd=self.home.root,
            env=self._environment(),
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
        ) as child:
            while time.monotonic() < deadline and not self.stopping.is_set():
                with suppress(subprocess.TimeoutExpired):
                    output = child.communicate(timeout=_POLL_SECONDS)[0].strip()
                    if child.returncode < 0:
                        output += f"\nIt was killed by signal {-child.returncode}."
                    return child.returncode, output
            child.kill()
            why = "with the scheduler" if self.stopping.is_set() else "at its timeout"
            return 1, f"{child.communicate()[0]}It was stopped {why}."

    def _environment(self) -> dict[str, str]:
        inherited = {name: value for name, value in os.environ.items() if name not in SECRETS}
        # The child is this same copy of pvcost, also in a checkout that is not installed.
        paths = [str(Path(__file__).parents[2]), os.environ.get("PYTHONPATH")]
        return inherited | {
            "PVCOST_HOME": str(self.home.root),
            "PYTHONPATH": os.pathsep.join(filter(None, paths)),
            "PYTHONUTF8": "1",
        }

    def _tell_someone(self, entry: JobEntry) -> JobEntry:
        notify = self.settings.notify
        if entry.outcome == "failed":
            subject = f"pvcost: the job {entry.job!r} failed"
            text = f"In {self.home.root}, after {entry.attempts} attempt(s):\n\n{entry.message}"
            return replace(entry, undelivered=send(Message("failure", subject, text), notify))
        makes_report = self.settings.schedule.jobs[entry.job].arguments[0] in ("run", "report")
        if entry.outcome == "succeeded" and makes_report and notify.reports:
            return self._deliver_report(entry)
        return entry

    def _deliver_report(self, entry: JobEntry) -> JobEntry:
        """Each report once, whoever made it. One that could not be sent is tried next time."""
        if not has_channel(self.settings.notify):
            return replace(entry, undelivered="notify.reports is set, but no webhook or mail is.")
        folder = self.home.latest_report.resolve()
        report = json.loads((folder / "summary.json").read_text(encoding="utf-8"))
        if report["run_id"] == last_delivered_run(self.home):
            return entry
        answers = [f"{each['question']}\n{each['answer']}" for each in report["findings"]]
        message = Message(
            "report",
            f"{report['title']}, {report['date']}",
            "\n\n".join(filter(None, [report["changes"], *answers])),
            [folder / report[form] for form in ("pdf", "html") if report[form]],
        )
        problem = send(message, self.settings.notify)
        return replace(
            entry, undelivered=problem, delivered_run=None if problem else report["run_id"]
        )
