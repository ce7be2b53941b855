"""Downloading the configured sources, and loading what has changed."""

import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from etl.options import as_texts
from etl.readers.asking import with_file_moved
from etl.readers.publishers.publisher import Download
from etl.readers.recognising import metadata_beside
from etl.sources.cninfo import Cninfo, Listing
from etl.sources.download_plan import planned_downloads
from etl.sources.downloading import Downloader, DownloadError, Validators, new_client
from etl.sources.inbox import Refusal
from pvcost.arguments import as_home
from pvcost.display import Block, Readable
from pvcost.operations.query import reading
from pvcost.operations.refresh.fetches import Fetch, after_loading, log_row
from pvcost.operations.refresh.periodic_reports import (
    FirmReports,
    fetch_new_reports,
    files_to_load,
    log_reports,
    read_history,
)
from pvcost.pipeline.load_files import load_each
from pvcost.pipeline.open_and_build import build_and_check, open_draft, progress
from warehouse.clock import utc_now
from warehouse.history.failures import failures_logged
from warehouse.home import Home, HomeLike
from warehouse.queries import fetch_rows, insert_records
from warehouse.settings import read_settings

_LAST_ANSWERS = """
    select url, arg_max_null(etag, fetched_at) as etag,
        arg_max_null(last_modified, fetched_at) as last_modified
    from meta.fetches where outcome <> 'failed' group by url
"""


@dataclass(frozen=True, repr=False)
class Refresh(Readable):
    """What came of `refresh`."""

    fetches: list[Fetch]
    """One for each file that was asked for, and for each firm at cninfo with none to ask for."""
    notes: list[str]
    """Which publishers, firms or reports were passed over, and why."""
    warnings: list[str]
    """The checks' new warnings about the data."""
    stale: list[str]
    """The sources that answer, but should have had a newer period by now."""

    def _blocks(self) -> Iterator[Block]:
        yield (
            "Downloads",
            [
                {"file": each.download.name, "outcome": each.outcome, "problem": each.problem}
                for each in self.fetches
            ],
        )
        yield from (*self.notes, *self.warnings, *(f"{name} is stale." for name in self.stale))


def refresh(*only: str, home: HomeLike = None) -> Refresh:
    """Download from the publishers, and load what has changed. One failure stops no other.

    The marts show the new figures at once; the models at the next run.

    Parameters
    ----------
    *only
        Any of `owid`, `fred`, `ember`, `sec`, `ecb`, `world_bank` and `cninfo`. By default those
        in the setting `sources.refresh`.
    home
        The home folder. By default `$PVCOST_HOME`, then `./pvcost-data`.

    Returns
    -------
    refresh
        The outcome of each download. A failed one is reported here, and not raised.

    Raises
    ------
    PvcostError
        If a publisher in `only` is unknown, or needs `sources.contact` and that is not set.
    """
    folder, notes = as_home(home), list[str]()
    only = tuple(name for each in only for name in as_texts("only", each))
    with (
        failures_logged(folder, "refresh"),
        tempfile.TemporaryDirectory(prefix="pvcost-") as scratch,
    ):
        sources = read_settings(folder.settings).sources
        with reading(folder.root) as connection:
            planned = planned_downloads(connection, sources, only, notes)
            known = {
                row.url: Validators(row.etag, row.last_modified)
                for row in fetch_rows(connection, _LAST_ANSWERS)
            }
            histories = {
                each: read_history(connection, each, sources.cninfo_look_back_days)
                for each in planned
                if isinstance(each, Listing)
            }
        # Before the warehouse is locked, so that a slow server holds up no run.
        with new_client() as client:
            downloader = Downloader(client, sources)
            fetches = [
                _fetch(downloader, download, Path(scratch), known.get(download.url))
                for download in planned
                if download not in histories
            ]
            slow = Downloader(client, sources, sources.cninfo_pause_seconds, follow_redirects=False)
            firms = list(fetch_new_reports(Cninfo(slow, sources, Path(scratch)), histories, notes))
        return _load(folder, Path(scratch), fetches, firms, notes)


def _fetch(
    downloader: Downloader, download: Download, folder: Path, known: Validators | None
) -> Fetch:
    progress(f"Downloading {download.name}")
    target = folder / download.name
    try:
        url = download.url
        if download.link:
            url = downloader.find_link(url, download.link, target.with_suffix(".html"))
        validators = downloader.fetch(
            url,
            target,
            known,
            with_contact=download.needs_contact,
            with_usual_agent=download.needs_usual_agent,
        )
        if validators is None:
            return Fetch(download, "unchanged", validators=known or Validators())
        if download.metadata_url:
            downloader.fetch(download.metadata_url, metadata_beside(target))
    except DownloadError as error:
        return Fetch(download, "failed", f"{download.name}: {error}.")
    return Fetch(download, "changed", validators=validators)


def _of_download(refusal: Refusal, folder: Path, home: Home) -> Refusal:
    """Name the file in a refusal's command as a browser would save it: this copy is about to go."""
    name = refusal.file_name
    return Refusal(name, with_file_moved(refusal.reason, folder / name, Path(name), home.root))


def _load(
    home: Home, folder: Path, fetches: list[Fetch], firms: list[FirmReports], notes: list[str]
) -> Refresh:
    with open_draft(home, list(folder.rglob("*"))) as (draft, settings):
        connection = draft.connection
        warnings = build_and_check(connection, settings, draft.changed_since_build)
        arrived = [folder / fetch.download.name for fetch in fetches if fetch.outcome == "changed"]
        # Reports come last, since their checks need the exchange rates.
        arrived += files_to_load(connection, firms, notes)
        intake = load_each(connection, settings, home, arrived)
        intake.refusals = [_of_download(each, folder, home) for each in intake.refusals]
        fetches = [after_loading(fetch, intake) for fetch in fetches]
        insert_records(
            connection, "meta.fetches", list(map(log_row, fetches)), fetched_at=utc_now()
        )
        for firm in firms:
            fetches += log_reports(connection, firm, intake)
        stale = [row.source for row in fetch_rows(connection, "from mart.freshness where is_stale")]
        draft.publish(is_built=True)
    asked = {fetch.download.name for fetch in fetches} | {firm.listing.name for firm in firms}
    return Refresh(
        fetches, notes, warnings + intake.warnings, [name for name in stale if name in asked]
    )
