"""What a person is told when a job ends."""

import json
from dataclasses import replace
from pathlib import Path

from warehouse.home import Home
from warehouse.scheduling.job_log import JobEntry, last_delivered
from warehouse.scheduling.notifying import Message, channels, send, send_by
from warehouse.settings import Settings
from warehouse.settings.operations import Notify


def tell_someone(entry: JobEntry, refused: list[Path], home: Home, settings: Settings) -> JobEntry:
    """`refused` are the reasons for the files that the job set aside."""
    notify, problems = settings.notify, []
    if entry.outcome == "failed":
        text = f"In {home.root}, after {entry.attempts} attempt(s):\n\n{entry.message}"
        problems.append(
            send(Message("failure", f"pvcost: the job {entry.job!r} failed", text), notify)
        )
    elif refused:  # A run goes on without them, and a retry finds the inbox empty.
        text = "\n".join(path.read_text(encoding="utf-8") for path in refused)
        problems.append(send(Message("failure", "pvcost: files were refused", text), notify))
    makes_report = settings.schedule.jobs[entry.job].arguments[0] in ("run", "report")
    if entry.outcome == "succeeded" and makes_report and notify.reports:
        delivered, undelivered = _deliver_report(home, notify)
        entry, problems = replace(entry, delivered=delivered), [*problems, *undelivered]
    return replace(entry, undelivered=" ".join(filter(None, problems)) or None)


def _deliver_report(home: Home, notify: Notify) -> tuple[dict[str, int], list[str]]:
    """Once by each channel, whoever made it. A channel that failed is tried next time."""
    if not channels(notify):
        return {}, ["notify.reports is set, but no webhook or mail is."]
    folder = home.latest_report.resolve()
    report = json.loads((folder / "summary.json").read_text(encoding="utf-8"))
    answers = [f"{each['question']}\n{each['answer']}" for each in report["findings"]]
    figures = "\n".join(_in_words(each) for each in report.get("key_figures", []) if each["period"])
    message = Message(
        "report",
        f"{report['title']}, {report['date']}",
        "\n\n".join(filter(None, [report["changes"], figures, *answers, report.get("caution")])),
        [folder / report[form] for form in ("pdf", "html") if report[form]],
    )
    sent, delivered, problems = last_delivered(home), {}, []
    for channel in channels(notify):
        if sent.get(channel) == report["run_id"]:
            continue
        if problem := send_by(channel, message, notify):
            problems.append(problem)
        else:
            delivered[channel] = report["run_id"]
    return delivered, problems


def _in_words(figure: dict[str, str]) -> str:
    about = ", ".join(filter(None, [figure["period"], figure["unit"], figure["band"]]))
    return f"{figure['label']}: {figure['shown']} ({about})"
