"""Fetching one file over HTTP: with a timeout, a size limit, bounded retries and validators."""

import time
from dataclasses import dataclass
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from pathlib import Path

import httpx

from warehouse.errors import PvcostError
from warehouse.retrying import doubling, retry
from warehouse.settings.sources import Sources
from warehouse.version import __version__

_PASSING = {408, 429, 500, 502, 503, 504}
_LONGEST_WAIT_SECONDS = 120
# The SEC allows ten requests a second.
_PAUSE_SECONDS = 0.11


class DownloadError(PvcostError):
    """A source gave no usable answer."""


class _PassingError(DownloadError):
    def __init__(self, problem: str, retry_after: float | None = None) -> None:
        super().__init__(problem)
        self.retry_after = retry_after


@dataclass(frozen=True)
class Validators:
    """What lets a server answer that nothing has changed."""

    etag: str | None = None
    """The `ETag` header of its last answer, if it had one."""
    last_modified: str | None = None
    """The `Last-Modified` header of its last answer, if it had one."""


class Downloader:
    def __init__(self, client: httpx.Client, sources: Sources) -> None:
        self._client, self._sources = client, sources

    def fetch(
        self, url: str, target: Path, known: Validators | None = None, *, with_contact: bool = False
    ) -> Validators | None:
        """Write the body to `target`; or return None if the server says that it has not changed."""
        known = known or Validators()
        agent = f"pvcost/{__version__}" + (f" {self._sources.contact}" if with_contact else "")
        headers = {
            "User-Agent": agent,
            "If-None-Match": known.etag,
            "If-Modified-Since": known.last_modified,
        }

        def attempt() -> Validators | None:
            time.sleep(_PAUSE_SECONDS if with_contact else 0)
            return self._attempt(
                url, target, {name: text for name, text in headers.items() if text}
            )

        return retry(attempt, _PassingError, self._wait_after)

    def _wait_after(self, error: _PassingError, attempts: int) -> float:
        asked = error.retry_after
        if asked and asked > _LONGEST_WAIT_SECONDS:
            raise DownloadError(f"{error}, and asks for a wait of {asked:.0f} s") from None
        if attempts > self._sources.retries:
            raise DownloadError(f"{error}, in {attempts} attempt(s)") from None
        return doubling(self._sources.retry_seconds, attempts) if asked is None else asked

    def _attempt(self, url: str, target: Path, headers: dict[str, str]) -> Validators | None:
        timeout = self._sources.timeout_seconds
        try:
            with self._client.stream(
                "GET", url, headers=headers, timeout=timeout, follow_redirects=True
            ) as response:
                if response.status_code == 304:
                    return None
                if response.status_code != 200:
                    problem = f"the server answered {response.status_code} {response.reason_phrase}"
                    if response.status_code in _PASSING:
                        raise _PassingError(problem, _retry_after(response))
                    raise DownloadError(problem)
                self._save(response, target, deadline=time.monotonic() + 10 * timeout)
                return Validators(
                    response.headers.get("ETag"), response.headers.get("Last-Modified")
                )
        except (httpx.UnsupportedProtocol, httpx.InvalidURL, httpx.TooManyRedirects) as error:
            raise DownloadError(f"its address is not set, or leads nowhere ({error})") from None
        except httpx.TimeoutException:
            raise _PassingError(f"there was no answer within {timeout:g} s") from None
        except httpx.HTTPError as error:
            raise _PassingError(f"the connection failed or was cut off ({error})") from None

    def _save(self, response: httpx.Response, target: Path, deadline: float) -> None:
        most, size = self._sources.most_megabytes * 1e6, 0
        with target.open("wb") as file:
            for chunk in response.iter_bytes():
                size += file.write(chunk)
                if max(size, int(response.headers.get("Content-Length", 0))) > most:
                    raise DownloadError(f"it is over sources.most_megabytes ({most / 1e6:g} MB)")
                if time.monotonic() > deadline:
                    raise _PassingError("the answer came too slowly")
        # With neither a length nor chunks, a cut-off body looks finished but for its last line.
        is_framed = {"content-length", "transfer-encoding"} & response.headers.keys()
        if not is_framed and target.suffix == ".csv" and not target.read_bytes().endswith(b"\n"):
            raise _PassingError("the answer was cut off in mid-line")


def _retry_after(response: httpx.Response) -> float | None:
    text = response.headers.get("Retry-After", "")
    try:
        seconds = (
            int(text)
            if text.isdecimal()
            else (parsedate_to_datetime(text) - datetime.now(UTC)).total_seconds()
        )
    except (ValueError, TypeError):
        return None
    return max(float(seconds), 0)
