"""Fetching one file over HTTP: with a timeout, a size limit, bounded retries and validators."""

import html
import re
import time
from dataclasses import dataclass
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from pathlib import Path
from urllib.parse import urljoin

import httpx
from socksio import SOCKSError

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
    def __init__(
        self,
        client: httpx.Client,
        sources: Sources,
        pause_seconds: float = 0,
        *,
        follow_redirects: bool = True,
    ) -> None:
        self._client, self._sources = client, sources
        self._pause_seconds, self._follow_redirects = pause_seconds, follow_redirects
        self._stalled: set[str] = set()

    def find_link(self, page: str, name: str, scratch: Path) -> str:
        """The address of the file of this name that a page links to."""
        self.fetch(page, scratch)
        text = scratch.read_text(encoding="utf-8", errors="replace")
        if found := re.search(rf"""href=["']([^"']*{re.escape(name)}[^"']*)""", text):
            return urljoin(page, html.unescape(found[1]))
        raise DownloadError(f"{page} has no link to {name}. Set the file's own address")

    def fetch(
        self,
        url: str,
        target: Path,
        known: Validators | None = None,
        *,
        with_contact: bool = False,
        with_usual_agent: bool = False,
        form: dict[str, str] | None = None,
    ) -> Validators | None:
        """Write the body to `target`; or return None if the server says that it has not changed.

        A `form` is posted.
        """
        if _host(url) in self._stalled:
            raise DownloadError(
                "it was not asked for, since its server has stalled in this refresh"
            )
        known, ours = known or Validators(), f"pvcost/{__version__}"
        if with_contact:
            agent: str | None = f"{ours} {self._sources.contact}"
        else:
            agent = self._sources.user_agent or (None if with_usual_agent else ours)
        headers = {
            "User-Agent": agent,
            "If-None-Match": known.etag,
            "If-Modified-Since": known.last_modified,
        }

        def attempt() -> Validators | None:
            time.sleep(_PAUSE_SECONDS if with_contact else self._pause_seconds)
            return self._attempt(
                url, target, {name: text for name, text in headers.items() if text}, form
            )

        return retry(attempt, _PassingError, self._wait_after)

    def _wait_after(self, error: _PassingError, attempts: int) -> float:
        asked = error.retry_after
        if asked and asked > _LONGEST_WAIT_SECONDS:
            raise DownloadError(f"{error}, and asks for a wait of {asked:.0f} s") from None
        if attempts > self._sources.retries:
            raise DownloadError(f"{error}, in {attempts} attempt(s)") from None
        return doubling(self._sources.retry_seconds, attempts) if asked is None else asked

    def _attempt(
        self, url: str, target: Path, headers: dict[str, str], form: dict[str, str] | None
    ) -> Validators | None:
        timeout = self._sources.timeout_seconds
        try:
            with self._client.stream(
                "POST" if form else "GET",
                url,
                data=form,
                headers=headers,
                timeout=timeout,
                follow_redirects=self._follow_redirects,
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
            self._stalled.add(_host(url))
            raise DownloadError(f"there was no answer within {timeout:g} s") from None
        except (httpx.HTTPError, SOCKSError) as error:
            raise _PassingError(f"the connection failed or was cut off ({error})") from None

    def _save(self, response: httpx.Response, target: Path, deadline: float) -> None:
        most, size = self._sources.most_megabytes * 1e6, 0
        with target.open("wb") as file:
            for chunk in response.iter_bytes():
                size += file.write(chunk)
                if max(size, int(response.headers.get("Content-Length", 0))) > most:
                    raise DownloadError(f"it is over sources.most_megabytes ({most / 1e6:g} MB)")
                if time.monotonic() > deadline:
                    raise httpx.ReadTimeout("the answer came too slowly")
        # With neither a length nor chunks, a cut-off body looks finished but for its last line.
        is_framed = {"content-length", "transfer-encoding"} & response.headers.keys()
        if not is_framed and target.suffix == ".csv" and not target.read_bytes().endswith(b"\n"):
            raise _PassingError("the answer was cut off in mid-line")


def new_client() -> httpx.Client:
    try:
        return httpx.Client()
    except (ValueError, ImportError, OSError, httpx.InvalidURL) as error:
        # The error's own text may hold the proxy's password.
        raise PvcostError(
            f"The environment's proxy or certificates cannot be used ({type(error).__name__}). "
            "Check ALL_PROXY, HTTPS_PROXY, NO_PROXY and SSL_CERT_FILE; a proxy is http, https or "
            "socks5."
        ) from None


def _host(url: str) -> str:
    return url.partition("//")[2].partition("/")[0]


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
