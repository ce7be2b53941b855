"""What a person is told when a job ends."""

import json
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path

import duckdb

from warehouse.connections import open_snapshot
from warehouse.errors import PvcostError
from warehouse.history.due import overdue, stale_downloads
from warehouse.history.purchases import deals_in_purchases, report_may_hold_purchases
from warehouse.home import Home
from warehouse.scheduling.job_log import JobEntry, already_told, last_delivered
from warehouse.scheduling.notifying import Message, channels, send, send_by
from warehouse.settings import Settings
from warehouse.settings.operations import Notify

_MOST_DUE_LINES = 20
_TO_SEND = "To send it, set `purchases = true` under [notify]."
_NO_TEXT = f"The reason is left out, since it may quote your own purchases. {_TO_SEND}"
_NO_FILES = f"The report is not attached, since it may hold your own purchases. {_TO_SEND}"


@dataclass
class _Post:
    """The messages after one job. A channel that fails is told after the next job."""

    home: Home
    notify: Notify
    problems: list[str] = field(default_factory=list)
    delivered: dict[str, int] = field(default_factory=dict)
    told: dict[str, list[str]] = field(default_factory=dict)

    def failure(self, subject: str, text: str) -> None:
        self.problems += filter(None, [send(Message("failure", subject, text), self.notify)])

    def stale(self, sentences: list[str]) -> None:
        """Tell each channel once of each download that has gone stale."""
        for channel in channels(self.notify):
            known = already_told(self.home, f"{channel} stale")
            if new := [sentence for sentence in sentences if sentence not in known]:
                message = Message("due", "pvcost: a download has gone stale", "\n".join(new))
                if self._sent(channel, message):
                    self.told[f"{channel} stale"] = known + new

    def report(self, due: list[str]) -> None:
        """Send the report once by each channel, with what is due if that has changed."""
        if not channels(self.notify):
            self.problems.append("notify.reports is set, but no webhook or mail is.")
            return
        run_id, message = _report_message(self.home.latest_report.resolve())
        if not self.notify.purchases and report_may_hold_purchases(self.home, run_id):
            text = f"{message.text}\n\n{_NO_FILES} It is in {self.home.report_of_run(run_id)}."
            message = replace(message, text=text, files=())
        for channel in channels(self.notify):
            if last_delivered(self.home).get(channel) == run_id:
                continue
            has_changed = due != already_told(self.home, f"{channel} due")
            text = f"{message.text}\n\n{_due_list(due)}" if has_changed else message.text
            if self._sent(channel, replace(message, text=text)):
                self.delivered[channel] = run_id
                self.told[f"{channel} due"] = due

    def _sent(self, channel: str, message: Message) -> bool:
        problem = send_by(channel, message, self.notify)
        self.problems += filter(None, [problem])
        return problem is None


def tell_someone(
    entry: JobEntry, refused: list[Path], home: Home, settings: Settings, today: date
) -> JobEntry:
    """Send a job's messages, and note in its entry what came of them.

    `refused` are the reasons for the files that the job set aside.
    """
    post = _Post(home, settings.notify)
    command = settings.schedule.jobs[entry.job].arguments[0]
    # A refresh reads only publishers' files. Any other job may have read an order book.
    is_discreet = (
        command != "refresh"
        and not settings.notify.purchases
        and deals_in_purchases(home, settings)
    )
    if entry.outcome == "failed":
        reason = f"{_NO_TEXT} `pvcost status` shows it." if is_discreet else entry.message
        text = f"In {home.root}, after {entry.attempts} attempt(s):\n\n{reason}"
        post.failure(f"pvcost: the job {entry.job!r} failed", text)
    elif refused:  # A run goes on without them, and a retry finds the inbox empty.
        text = "\n".join(path.read_text(encoding="utf-8") for path in refused)
        if is_discreet:
            text = f"{len(refused)} file(s) were set aside in {refused[0].parent}. {_NO_TEXT}"
        post.failure("pvcost: files were refused", text)
    due, stale = _what_is_late(home, today) if channels(settings.notify) else ([], [])
    post.stale(stale)
    makes_report = command in ("run", "report")
    if entry.outcome == "succeeded" and makes_report and settings.notify.reports:
        post.report(due)
    undelivered = " ".join(post.problems) or None
    return replace(entry, undelivered=undelivered, delivered=post.delivered, told=post.told)


def _what_is_late(home: Home, today: date) -> tuple[list[str], list[str]]:
    """Give a sentence for each overdue input, and for each stale download."""
    # A job that cannot open the warehouse fails, and that has its own message.
    with suppress(PvcostError, duckdb.Error), open_snapshot(home.warehouse) as connection:
        return list(map(str, overdue(connection, today))), stale_downloads(connection, today)
    return [], []


def _due_list(due: list[str]) -> str:
    if not due:
        return "No figure is overdue any more."
    lines = [f"- {sentence}" for sentence in due[:_MOST_DUE_LINES]]
    if more := len(due) - len(lines):
        lines.append(f"And {more} more, which `pvcost status` lists.")
    return "\n".join(["Figures that are due, the most important first:", *lines])


def _report_message(folder: Path) -> tuple[int, Message]:
    """Give the report's run, and page one in words."""
    report = json.loads((folder / "summary.json").read_text(encoding="utf-8"))
    answers = [f"{each['question']}\n{each['answer']}" for each in report["findings"]]
    figures = "\n".join(_in_words(each) for each in report.get("key_figures", []) if each["period"])
    return report["run_id"], Message(
        "report",
        f"{report['title']}, {report['date']}",
        "\n\n".join(filter(None, [report["changes"], figures, *answers, report.get("caution")])),
        [folder / report[form] for form in ("pdf", "html") if report[form]],
    )


def _in_words(figure: dict[str, str]) -> str:
    about = ", ".join(filter(None, [figure["period"], figure["unit"], figure["band"]]))
    return f"{figure['label']}: {figure['shown']} ({about})"
