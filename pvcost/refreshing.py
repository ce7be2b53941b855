"""Downloading the configured sources, and loading what has changed."""

import tempfile
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Literal

from etl.options import as_texts
from etl.readers.publishers.publisher import Download
from etl.readers.recognising import metadata_beside
from etl.sources.download_plan import planned_downloads
from etl.sources.downloading import Downloader, DownloadError, Validators, new_client
from etl.store.loading import LoadResult
from pvcost.access import connect
from pvcost.arguments import as_home
from pvcost.display import Block, Readable
from pvcost.pipeline.load_files import load_each
from pvcost.pipeline.open_and_build import build_and_check, open_draft, progress
from warehouse.history.failures import failures_logged
from warehouse.history.runs import utc_now
from warehouse.home import Home, HomeLike
from warehouse.queries import fetch_rows, insert_records
from warehouse.settings import read_settings

_LAST_ANSWERS = """
    select url, arg_max_null(etag, fetched_at) as etag,
        arg_max_null(last_modified, fetched_at) as last_modified
    from meta.fetches where outcome <> 'failed' group by url
"""


@dataclass(frozen=True)
class Fetch:
    """What came of one download."""

    download: Download
    """What was asked for."""
    outcome: Literal["changed", "unchanged", "failed"]
    """`changed` only if a figure was added or revised. A file that was refused has `failed`."""
    problem: str | None = None
    """Why it failed; else None."""
    validators: Validators = field(default_factory=Validators)
    """What the next request sends, so that the server can say that nothing has changed."""
    load: LoadResult | None = None
    """What the file added and revised; None if none arrived, or it was refused."""


@dataclass(frozen=True, repr=False)
class Refresh(Readable):
    """What came of `refresh`."""

    fetches: list[Fetch]
    """One for each file that was asked for."""
    notes: list[str]
    """Which publishers were not asked, and why."""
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
        Any of `owid`, `fred`, `ember`, `sec`, `ecb` and `world_bank`. By default those in the
        setting `sources.refresh`.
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
        with connect(folder.root) as connection:
            planned = planned_downloads(connection, sources, only, notes)
            known = {
                row.url: Validators(row.etag, row.last_modified)
                for row in fetch_rows(connection, _LAST_ANSWERS)
            }
        # Before the warehouse is locked, so that a slow server holds up no run.
        with new_client() as client:
            downloader = Downloader(client, sources)
            fetches = [
                _fetch(downloader, download, Path(scratch), known.get(download.url))
                for download in planned
            ]
        return _load(folder, Path(scratch), fetches, notes)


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


def _load(home: Home, folder: Path, fetches: list[Fetch], notes: list[str]) -> Refresh:
    with open_draft(home) as (draft, settings):
        connection = draft.connection
        warnings = build_and_check(connection, settings)
        arrived = [folder / fetch.download.name for fetch in fetches if fetch.outcome == "changed"]
        intake = load_each(connection, settings, home, arrived)
        loads = {loaded.file_name: loaded for loaded in intake.loads}
        reasons = {refusal.file_name: refusal.reason for refusal in intake.refusals}
        fetches = [_after_loading(fetch, loads, reasons) for fetch in fetches]
        insert_records(connection, "meta.fetches", list(_log(fetches)), fetched_at=utc_now())
        stale = [row.source for row in fetch_rows(connection, "from mart.freshness where is_stale")]
        draft.publish()
    asked = {fetch.download.name for fetch in fetches}
    return Refresh(
        fetches, notes, warnings + intake.warnings, [name for name in stale if name in asked]
    )


def _after_loading(fetch: Fetch, loads: dict[str, LoadResult], reasons: dict[str, str]) -> Fetch:
    name = fetch.download.name
    if name in reasons:
        return Fetch(fetch.download, "failed", reasons[name])
    if loaded := loads.get(name):
        has_moved = loaded.load_id and loaded.rows_added + loaded.rows_revised
        return replace(fetch, outcome="changed" if has_moved else "unchanged", load=loaded)
    return fetch


def _log(fetches: list[Fetch]) -> Iterator[dict[str, object]]:
    for fetch in fetches:
        yield {
            "source": fetch.download.name,
            "url": fetch.download.url,
            "outcome": fetch.outcome,
            "problem": fetch.problem,
            "stale_after_days": fetch.download.stale_after_days,
            "latest_period": fetch.load and fetch.load.latest_period,
            "load_id": fetch.load and fetch.load.load_id,
            **asdict(fetch.validators),
        }
