"""One scheduled job: a child `pvcost` process, with its timeout and its retries."""

import logging
import subprocess
import sys
import time
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime
from threading import Event

from warehouse.clock import utc_today
from warehouse.home import Home
from warehouse.retrying import doubling, retry
from warehouse.scheduling.job_log import JobEntry, Outcome, log_job
from warehouse.scheduling.messages import tell_someone
from warehouse.scheduling.notifying import SECRETS
from warehouse.settings import Settings
from warehouse.settings.operations import Job
from warehouse.worker import child_environment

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
        refused_before = self.home.refusal_reasons()
        outcome, attempts, message = self._with_retries(name, self.settings.schedule.jobs[name])
        seconds = round(time.monotonic() - clock, 1)
        entry = JobEntry(name, outcome, started_at.isoformat(), seconds, attempts, message)
        log.info("%s %s after %g s", name, outcome, seconds)
        refused = [path for path in self.home.refusal_reasons() if path not in refused_before]
        entry = tell_someone(entry, refused, self.home, self.settings, utc_today())
        if entry.undelivered:
            log.error("%s: %s", name, entry.undelivered)
        log_job(self.home, entry)
        return entry

    def _with_retries(self, name: str, job: Job) -> tuple[Outcome, int, str | None]:
        attempts = 0

        def attempt() -> Outcome:
            nonlocal attempts
            if self.stopping.is_set():
                return "interrupted"
            attempts += 1
            log.info("%s started (attempt %d)", name, attempts)
            code, output = self._attempt(job)
            log.info("%s said:\n%s", name, output)
            if code == 0:
                return "succeeded"
            if self.stopping.wait(_POLL_SECONDS):  # A signal may reach the child before us.
                return "interrupted"
            raise subprocess.CalledProcessError(code, job.command, output)

        def wait_after(failure: subprocess.CalledProcessError, tried: int) -> float | None:
            is_final = tried > job.retries or failure.returncode == _WRONG_USAGE
            return None if is_final else doubling(job.retry_seconds, tried)

        try:
            outcome = retry(attempt, subprocess.CalledProcessError, wait_after, self.stopping.wait)
        except subprocess.CalledProcessError as failure:
            return "failed", attempts, "\n".join(failure.output.splitlines()[-_LINES_KEPT:])
        return outcome, attempts, None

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
        inherited = {
            name: each for name, each in child_environment().items() if name not in SECRETS
        }
        return inherited | {"PVCOST_HOME": str(self.home.root), "PYTHONUTF8": "1"}
