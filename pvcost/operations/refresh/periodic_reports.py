"""Fetching the firms' periodic reports that are new, and remembering what came of each.

In `meta.fetches` a firm is one source. A refresh adds a row for each report that it tried, and
then one for the firm's list, which sums them up and is what `mart.freshness` shows.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from pathlib import Path

from etl.readers.publishers.publisher import Download
from etl.sources.cninfo import QUERY_PATH, Cninfo, ListedReport, Listing
from etl.sources.downloading import DownloadError
from pvcost.operations.refresh.fetches import Fetch, after_loading, log_row
from pvcost.pipeline.open_and_build import progress
from pvcost.pipeline.outcomes import Intake
from warehouse.clock import utc_now
from warehouse.files.integrity import sha256
from warehouse.queries import Connection, fetch_row, fetch_rows, fetch_value, insert_records

_SETTLED = """
    select url, arg_max_null(problem, fetched_at) as refusal
    from meta.fetches where source = ? and outcome <> 'failed' group by url
"""
# A failure holds the window open, so that the report that failed does not drop out of it.
_LAST_IN_STEP = """
    select coalesce(max(fetched_at) filter (where outcome <> 'failed'), min(fetched_at))
    from meta.fetches where source = ? and ends_with(url, ?)
"""
_LOAD_OF_FILE = """
    select load_id, withdrawn_at from meta.loads where sha256 = ?
    order by withdrawn_at is null desc, load_id desc limit 1
"""


@dataclass(frozen=True)
class History:
    """What earlier refreshes have settled about one firm's reports."""

    since: date
    """The first day to list."""
    settled: dict[str, str | None]
    """The address of each report that needs no second try, with the reason if it was refused."""

    def address_of(self, report: ListedReport) -> str | None:
        """Where the report was settled from, if it was. The file host may have changed since."""
        return next((url for url in self.settled if url.endswith(f"/{report.path}")), None)


@dataclass(frozen=True)
class Attempt:
    """One try at one report."""

    fetch: Fetch
    file: Path | None = None
    """The file, if it arrived."""
    is_refused: bool = False
    """Whether it failed in a way that another try would not mend."""


@dataclass(frozen=True)
class FirmReports:
    """What one firm's list gave."""

    listing: Listing
    problem: str | None = None
    """Why the list could not be had; else None."""
    latest: ListedReport | None = None
    attempts: list[Attempt] = field(default_factory=list)


def read_history(connection: Connection, listing: Listing, look_back_days: int) -> History:
    in_step = fetch_value(connection, _LAST_IN_STEP, listing.name, QUERY_PATH) or utc_now()
    settled = {row.url: row.refusal for row in fetch_rows(connection, _SETTLED, listing.name)}
    return History(in_step.date() - timedelta(days=look_back_days), settled)


def fetch_new_reports(
    site: Cninfo, histories: dict[Listing, History], notes: list[str]
) -> Iterator[FirmReports]:
    for listing, history in histories.items():
        progress(f"Listing the reports of {listing.firm}")
        try:
            if not site.knows(listing.stock_code):
                notes.append(f"cninfo has no stock code {listing.stock_code} ({listing.firm}).")
                continue
            reports = site.reports(listing.stock_code, history.since)
        except DownloadError as error:
            yield FirmReports(listing, f"{listing.name} ({listing.firm}): {error}.")
            continue
        notes += _notes_on(listing, reports, history)
        attempts = [_attempt(site, each) for each in reports if not history.address_of(each)]
        yield FirmReports(listing, latest=reports[-1] if reports else None, attempts=attempts)


def files_to_load(connection: Connection, firms: list[FirmReports], notes: list[str]) -> list[Path]:
    """The reports that arrived, but for those that the user has loaded, or loaded and withdrawn."""
    files = []
    for file in (attempt.file for firm in firms for attempt in firm.attempts if attempt.file):
        load = fetch_row(connection, _LOAD_OF_FILE, sha256(file))
        if load is None:
            files.append(file)
        elif load.withdrawn_at:
            notes.append(f"{file.name} was not loaded: it is load {load.load_id}, withdrawn.")
    return files


def log_reports(connection: Connection, firm: FirmReports, intake: Intake) -> list[Fetch]:
    """Log one firm's outcomes. Return those of its reports, or its list's if none was tried."""
    attempts = [_after_loading(attempt, intake) for attempt in firm.attempts]
    fetches = [attempt.fetch for attempt in attempts]
    whole, now = _sum_up(firm, fetches), utc_now()
    rows = [_report_row(firm.listing, attempt) for attempt in attempts]
    insert_records(connection, "meta.fetches", rows, fetched_at=now)
    last_row = log_row(whole) | {"latest_period": firm.latest and firm.latest.last_quarter}
    just_after = now + timedelta(microseconds=1)
    insert_records(connection, "meta.fetches", [last_row], fetched_at=just_after)
    return fetches or [whole]


def _notes_on(listing: Listing, reports: list[ListedReport], history: History) -> Iterator[str]:
    if not reports:
        yield f"cninfo lists no report of {listing.firm} since {history.since}."
    for address in filter(None, map(history.address_of, reports)):
        if refusal := history.settled[address]:
            yield f"Refused earlier, and not fetched again: {refusal}"


def _attempt(site: Cninfo, report: ListedReport) -> Attempt:
    download = Download(report.file_name, site.url_of(report), None)
    if not report.is_on_file_host:
        problem = f"{download.name}: {report.path!r} is no PDF under sources.cninfo_files_url."
        return Attempt(Fetch(download, "failed", problem), is_refused=True)
    progress(f"Downloading {download.name}")
    try:
        return Attempt(Fetch(download, "unchanged"), site.fetch(report))
    except DownloadError as error:
        return Attempt(Fetch(download, "failed", f"{download.name}: {error}."))


def _after_loading(attempt: Attempt, intake: Intake) -> Attempt:
    if attempt.file is None:
        return attempt
    fetch = after_loading(attempt.fetch, intake)
    if fetch.outcome != "failed":
        return Attempt(fetch)
    problem = f"{fetch.problem} (from {fetch.download.url})"
    return Attempt(replace(fetch, problem=problem), is_refused=True)


def _sum_up(firm: FirmReports, fetches: list[Fetch]) -> Fetch:
    listing = firm.listing
    if firm.latest:
        listing = replace(listing, stale_after_days=firm.latest.stale_after_days)
    if problem := firm.problem or " ".join(fetch.problem for fetch in fetches if fetch.problem):
        return Fetch(listing, "failed", problem)
    has_moved = any(fetch.outcome == "changed" for fetch in fetches)
    return Fetch(listing, "changed" if has_moved else "unchanged")


def _report_row(listing: Listing, attempt: Attempt) -> dict[str, object]:
    outcome = "refused" if attempt.is_refused else attempt.fetch.outcome
    # The firm's latest period is that of its list, even when an older report is revised.
    return log_row(attempt.fetch) | {
        "source": listing.name,
        "outcome": outcome,
        "latest_period": None,
    }
