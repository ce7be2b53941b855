"""Telling a full periodic report from the rest of a firm's announcements, by its title."""

import re
import unicodedata
from dataclasses import dataclass

_MONTHS = {"一季": 3, "1季": 3, "半年": 6, "中期": 6, "三季": 9, "3季": 9, "年": 12}
_DIGITS = str.maketrans("〇○O零一二三四五六七八九", "0000123456789")
_REPORT = re.compile(
    r"(?P<year>20\d\d|二[〇○O零][〇○O零一二三四五六七八九]{2})(?:年度?)?"
    rf"第?(?P<kind>{'|'.join(_MONTHS)})度?报告?(?P<rest>.*)"
)
_REVISED = re.compile("修订|修正|更正|更新")
# What may follow a report's name, outside brackets. Anything else is a document about it.
_EDITION = re.compile(rf"(?:全文|及正文|(?:{_REVISED.pattern})[版稿后]*|\.pdf|[\W_])*", re.I)
_BRACKETED = re.compile(r"[(\[【][^)\]】]*[)\]】]")
_NOT_THE_REPORT = re.compile(
    "摘要|简版|图文|一图|"  # Summaries.
    "英文|english|H股|港股|"  # Editions for other markets.
    "公告|关于|子公司|控股股东|"  # Notices, and other firms' reports.
    f"取消|撤销|撤回|作废|(?:{_REVISED.pattern})前",  # Editions that no longer stand.
    re.I,
)


@dataclass(frozen=True)
class ReportTitle:
    """What the title of a full report says."""

    year: int
    months: int
    """3, 6, 9 or 12."""
    is_revised: bool


def read_title(title: str) -> ReportTitle | None:
    """The report that a title names; None for a summary, a translation or a notice."""
    text = re.sub(r"</?em>|\s", "", unicodedata.normalize("NFKC", title))
    found = _REPORT.search(text)
    if not found or _NOT_THE_REPORT.search(text):
        return None
    if not _EDITION.fullmatch(_BRACKETED.sub("", found["rest"])):
        return None
    year = int(found["year"].translate(_DIGITS))
    return ReportTitle(year, _MONTHS[found["kind"]], bool(_REVISED.search(text)))
