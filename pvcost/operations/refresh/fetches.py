"""What came of a download: its outcome once it is loaded, and its row in the log."""

from dataclasses import asdict, dataclass, field, replace
from typing import Literal

from etl.readers.publishers.publisher import Download
from etl.sources.downloading import Validators
from etl.store.loading import LoadResult
from pvcost.pipeline.outcomes import Intake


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


def after_loading(fetch: Fetch, intake: Intake) -> Fetch:
    name = fetch.download.name
    for refusal in intake.refusals:
        if refusal.file_name == name:
            return Fetch(fetch.download, "failed", refusal.reason)
    for loaded in intake.loads:
        if loaded.file_name == name:
            has_moved = loaded.load_id and loaded.rows_added + loaded.rows_revised
            return replace(fetch, outcome="changed" if has_moved else "unchanged", load=loaded)
    return fetch


def log_row(fetch: Fetch) -> dict[str, object]:
    """The fetch's row of `meta.fetches`, without its time."""
    return {
        "source": fetch.download.name,
        "url": fetch.download.url,
        "outcome": fetch.outcome,
        "problem": fetch.problem,
        "stale_after_days": fetch.download.stale_after_days,
        "latest_period": fetch.load and fetch.load.latest_period,
        "load_id": fetch.load and fetch.load.load_id,
        **asdict(fetch.validators),
    }
