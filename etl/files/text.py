"""Delimited text: finding the encoding and the separator, and splitting it into cells."""

import codecs
import csv
import io
import re
from collections import Counter
from itertools import islice
from typing import Any

from etl.errors import Ask, InputError
from etl.files import limits
from etl.files.sheet import Line, Sheet, tidy
from etl.words import pattern

# In order of preference: commas also occur inside the cells of the other kinds.
_SEPARATORS = "\t;|,"
_LINES_SAMPLED, _LETTERS_SAMPLED = 200, 1_000_000
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_NOT_WESTERN = re.compile(rb"[\xc2\xc3][\x80-\xbf]|[\x80-\xff]{3}")
_ENCODING = Ask("encoding", "latin-1", "ENCODING", "the file's own, such as gbk or cp1250")
_WEB_PAGE = re.compile(r"\s*(<!--.*?-->\s*)?<(!doctype|html|head|body|\?xml)\b", re.I | re.S)


def decode(
    file_name: str,
    content: bytes,
    encoding: str | None,
    notes: list[str],
    *,
    is_cut_short: bool = False,
) -> str:
    chosen = encoding or _detect_encoding(content)
    try:
        text = content.decode(chosen, "replace" if is_cut_short else "strict")
    except LookupError:
        raise InputError(file_name, None, f"{chosen!r} is not an encoding.", _ENCODING) from None
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        problem = f"This is not {chosen} text. Save it as UTF-8, or pass --encoding, such as gbk."
        raise InputError(file_name, line, problem, _ENCODING) from None
    if "\0" in text:
        raise InputError(file_name, None, "This is not a text table. Save it as CSV.")
    if _WEB_PAGE.match(text.lstrip("\ufeff")):
        problem = "This is a web page, not a table. The download probably failed: fetch it again."
        raise InputError(file_name, None, problem)
    if chosen == "cp1252" and not encoding:
        notes.append("Not UTF-8, so read as Windows-1252. If names look wrong, pass --encoding.")
    return text.lstrip("\ufeff").rstrip("\x1a")


def split_text(file_name: str, text: str, *, is_cut_short: bool = False) -> Sheet:
    _refuse_vast_lines(file_name, text)
    declared = re.match(r'"?sep=(.)"?[\r\n]', text)  # Excel's own hint.
    separator = declared[1] if declared else _detect_separator(text)
    reader = _reader(text, separator, strict=not is_cut_short)
    lines, number = [], 1
    try:
        for cells in reader:
            limits.require_within(file_name, len(cells), limits.TABLE_COLUMNS, "columns")
            tidied = tuple(map(tidy, cells))
            if any(tidied) and not (declared and number == 1):
                lines.append(Line(number, tidied))
            number = reader.line_num + 1
    except csv.Error as error:
        last = next(islice(io.StringIO(text, newline=""), reader.line_num - 1, None), "")
        if len(last) > (most := csv.field_size_limit()):
            raise _too_long(file_name, reader.line_num, "A cell of this line", most) from None
        problem = f"The quotation marks do not pair up ({error}). Mend them, or save it again."
        raise InputError(file_name, number, problem) from None
    return Sheet(file_name, lines, point_is_usual=separator != ";", separator=separator)


def _refuse_vast_lines(file_name: str, text: str) -> None:
    for line in text[:_LETTERS_SAMPLED].splitlines():
        widest = 1 + max(map(line.count, _SEPARATORS))
        limits.require_within(file_name, widest, limits.TABLE_COLUMNS, "columns")
    most = limits.LINE_LETTERS
    for end in range(most, len(text), most):
        if all(text.find(mark, end - most, end) < 0 for mark in "\n\r"):
            raise _too_long(file_name, text.count("\n", 0, end) + 1, "This line", most)


def _too_long(file_name: str, line: int, what: str, most: int) -> InputError:
    problem = f"{what} is over {most:,} characters long. Check that the file is a table."
    return InputError(file_name, line, problem)


def _detect_encoding(content: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    start = content[:200]
    if start[1::2].count(0) > len(start) / 3:
        return "utf-16-le"
    if start[::2].count(0) > len(start) / 3:
        return "utf-16-be"
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        if _is_chinese(content):
            return "gb18030"
        # Valid UTF-8 letters mean a damaged UTF-8 file, and words of high bytes another alphabet.
        if not _NOT_WESTERN.search(content):
            return "cp1252"
    return "utf-8"


def _is_chinese(content: bytes) -> bool:
    """Nearly any bytes are valid GB18030, so a table's everyday words must be among them."""
    try:
        return bool(pattern("cells.of_gb18030").search(content.decode("gb18030")))
    except UnicodeDecodeError:
        return False


def _detect_separator(text: str) -> str:
    def rows_of_usual_width(separator: str) -> int:
        try:
            rows = list(islice(_reader(text[:200_000], separator, strict=False), _LINES_SAMPLED))
        except csv.Error:
            return 0
        rows = [row for row in rows if "".join(row).strip(f"{_SEPARATORS} ")]
        return max(Counter(len(row) for row in rows if len(row) > 1).values(), default=0)

    scores = {separator: rows_of_usual_width(separator) for separator in _SEPARATORS}
    # A stray line must not hand the file to the comma, which decimal commas put on every line.
    best = max(scores.values())
    return next(separator for separator in _SEPARATORS if scores[separator] >= 0.7 * best)


def _reader(text: str, separator: str, *, strict: bool) -> Any:
    if separator != "\t":
        text = re.sub(rf'(?<=[^"{separator}]") +(?=[{separator}\r\n])', "", text)
    source = io.StringIO(text, newline="")
    return csv.reader(source, delimiter=separator, skipinitialspace=True, strict=strict)
