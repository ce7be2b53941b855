"""Listing and fetching periodic reports at cninfo, the Chinese exchanges' disclosure site.

It documents no API. The fields are those that other clients use, such as akshare.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date, datetime, timedelta, timezone
from functools import cached_property
from pathlib import Path, PurePosixPath
from typing import TypeVar

from pydantic import BaseModel, Field, ValidationError

from etl.readers.publishers.publisher import Download
from etl.sources.downloading import Downloader, DownloadError
from etl.sources.report_titles import ReportTitle, read_title
from warehouse.clock import utc_today
from warehouse.settings.sources import Sources

KEY = "cninfo"
QUERY_PATH = "/new/hisAnnouncement/query"

_CATEGORIES = ";".join(f"category_{kind}_szsh" for kind in ("ndbg", "bndbg", "yjdbg", "sjdbg"))
_PAGE_SIZE, _MOST_PAGES = 30, 20
_CHINA = timezone(timedelta(hours=8))
_PDF_PATH = re.compile(r"(?:[\w-]+/)*[\w-]+\.pdf", re.ASCII | re.IGNORECASE)
_MARK_WITHIN_BYTES = 4096
_PERIOD_NAMES = {3: "Q1", 6: "H1", 9: "Q3", 12: "FY"}
# From a period's end to the next report's deadline (31 August, 31 October, 30 April), and a week.
_STALE_AFTER_DAYS = {3: 160, 6: 130, 9: 220, 12: 128}

_Answer = TypeVar("_Answer", bound=BaseModel)


@dataclass(frozen=True, kw_only=True)
class Listing(Download):
    """The list of one firm's reports, which names the files to fetch."""

    firm: str
    stock_code: str


@dataclass(frozen=True)
class ListedReport:
    """One edition of a full periodic report."""

    stock_code: str
    title: ReportTitle
    published: datetime
    path: str
    """Where the list says that it is, under the file host. Each edition has its own."""

    @property
    def is_on_file_host(self) -> bool:
        return bool(_PDF_PATH.fullmatch(self.path))

    @property
    def file_name(self) -> str:
        number = re.sub(r"[^\w-]", "", PurePosixPath(self.path).stem, flags=re.ASCII)[:40]
        period = f"{self.title.year}{_PERIOD_NAMES[self.title.months]}"
        return f"{self.stock_code}_{period}_{number}.pdf"

    @property
    def last_quarter(self) -> str:
        return f"{self.title.year}Q{self.title.months // 3}"

    @property
    def stale_after_days(self) -> int:
        return _STALE_AFTER_DAYS[self.title.months]


class _Stock(BaseModel):
    code: str
    org_id: str | None = Field(default=None, alias="orgId")


class _Stocks(BaseModel):
    stocks: list[_Stock] = Field(alias="stockList", min_length=1)


class _Announcement(BaseModel):
    stock_code: str | None = Field(default=None, alias="secCode")
    title: str = Field(alias="announcementTitle")
    milliseconds: int = Field(alias="announcementTime", ge=0, lt=10**13)
    address: str | None = Field(alias="adjunctUrl")


class _Page(BaseModel):
    announcements: list[_Announcement] | None
    has_more: bool | None = Field(default=None, alias="hasMore")
    total: int | None = Field(default=None, alias="totalAnnouncement")


def listing_of(firm: str, stock_code: str, sources: Sources) -> Listing:
    url, longest = sources.cninfo_url.rstrip("/") + QUERY_PATH, max(_STALE_AFTER_DAYS.values())
    return Listing(f"{KEY}-{stock_code}", url, longest, firm=firm, stock_code=stock_code)


class Cninfo:
    """The site, for the length of one refresh. Its methods raise `DownloadError`."""

    def __init__(self, downloader: Downloader, sources: Sources, scratch: Path) -> None:
        self._downloader, self._scratch = downloader, scratch
        self._site = sources.cninfo_url.rstrip("/")
        self._file_host = sources.cninfo_files_url.rstrip("/")

    def knows(self, stock_code: str) -> bool:
        return stock_code in self._org_ids()

    def reports(self, stock_code: str, since: date) -> list[ListedReport]:
        """The standing edition of each report published since that day, oldest period first."""
        return _standing_editions(
            ListedReport(
                stock_code,
                title,
                datetime.fromtimestamp(each.milliseconds / 1000, _CHINA),
                each.address.removeprefix(f"{self._file_host}/").removeprefix("/"),
            )
            for each in self._announcements(stock_code, since)
            if each.stock_code in (stock_code, None)
            and each.address
            and (title := read_title(each.title))
        )

    def url_of(self, report: ListedReport) -> str:
        return f"{self._file_host}/{report.path}"

    def fetch(self, report: ListedReport) -> Path:
        """Download a report that `is_on_file_host`, and return the file."""
        target = self._scratch / report.file_name
        body = self._body(self.url_of(report), target)
        # Left to the reader, a busy server's error page would count as a refusal, for good.
        if b"%PDF-" not in body[:_MARK_WITHIN_BYTES]:
            raise DownloadError("the answer is not a PDF")
        if b"%%EOF" not in body.rstrip(b"\0 \r\n")[-_MARK_WITHIN_BYTES:]:
            raise DownloadError("the PDF was cut off")
        return target

    def _org_ids(self) -> dict[str, str]:
        if isinstance(self._stock_list, DownloadError):
            raise self._stock_list
        return self._stock_list

    @cached_property
    def _stock_list(self) -> dict[str, str] | DownloadError:
        """A failure is kept too, so that the site is not asked again for each firm."""
        try:
            answer = self._ask(_Stocks, "/new/data/szse_stock.json")
        except DownloadError as error:
            return DownloadError(f"the list of stock codes could not be had: {error}")
        return {stock.code: stock.org_id for stock in answer.stocks if stock.org_id}

    def _announcements(self, stock_code: str, since: date) -> Iterator[_Announcement]:
        # China's day may be the next, and an evening's announcements bear the day after.
        until = utc_today() + timedelta(days=2)
        form = {
            "stock": f"{stock_code},{self._org_ids()[stock_code]}",
            "category": _CATEGORIES,
            "seDate": f"{since}~{until}",
            "column": "szse",  # It stands for Shanghai and Beijing too.
            "tabName": "fulltext",
            "pageSize": str(_PAGE_SIZE),
            "isHLtitle": "true",
            **dict.fromkeys(("plate", "searchkey", "secid", "trade", "sortName", "sortType"), ""),
        }
        seen = 0
        for number in range(1, _MOST_PAGES + 1):
            page = self._ask(_Page, QUERY_PATH, form | {"pageNum": str(number)})
            if not page.announcements:
                return
            yield from page.announcements
            seen += len(page.announcements)
            # Some clients go by the flag and others by the count, so either is believed.
            if not page.has_more and seen >= (page.total or 0):
                return
        raise DownloadError(f"its list does not end within {_MOST_PAGES} pages")

    def _ask(self, shape: type[_Answer], path: str, form: dict[str, str] | None = None) -> _Answer:
        body = self._body(self._site + path, self._scratch / "cninfo.json", form)
        try:
            return shape.model_validate_json(body)
        except ValidationError as error:
            field = ".".join(map(str, error.errors()[0]["loc"]))
            fault = f"has no usable {field}" if field else "is not the JSON that was expected"
            raise DownloadError(f"the answer {fault}") from None

    def _body(self, url: str, target: Path, form: dict[str, str] | None = None) -> bytes:
        if self._downloader.fetch(url, target, form=form) is None:
            raise DownloadError("the server answered 304 Not Modified, unasked")
        return target.read_bytes()


def _standing_editions(reports: Iterable[ListedReport]) -> list[ListedReport]:
    """The latest edition of each period's report. Within a day, a revised one is the later."""

    def age(report: ListedReport) -> tuple[date, bool, datetime, str]:
        return report.published.date(), report.title.is_revised, report.published, report.path

    latest = {report.last_quarter: report for report in sorted(reports, key=age)}
    return [latest[quarter] for quarter in sorted(latest)]
