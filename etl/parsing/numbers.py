"""Numbers as people write them: `1,234.5`, `1.234,5`, `$0.26`, `(1,234)`, `12%`, `1.2bn`."""

import math
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from etl.errors import Ask, CellError, CellReadingsError
from etl.files.sheet import NumberCell
from etl.options import DecimalMark
from etl.parsing.units import scale_of
from etl.words import any_of

_SYMBOL = r"US\$|[$€£¥₹%]|[A-Z]{3}"
_NUMBER = re.compile(
    rf"(?P<sign>[-+])? ?(?P<before>{_SYMBOL})? ?(?P<inner_sign>[-+])?"
    r"(?P<digits>[\d.,' ]*\d[.,]?)(?P<exponent>[eE][-+]?\d+)?"
    rf"(?: ?(?P<scale>(?i:{any_of('units.in_cells')})))?"
    rf" ?(?P<after>{_SYMBOL})?(?P<trailing_sign>-)?",
    re.ASCII,
)
_BRACKETS = re.compile(rf"((?:{_SYMBOL})? ?)\((.*)\)")
_PLAIN = str.maketrans({"−": "-", "–": "-", "’": "'", "元": "CNY"})


def _digits_pattern(point: str, group: str) -> re.Pattern[str]:
    thousands = rf"[1-9]\d{{0,2}}(?:[{group}' ]\d{{3}})+"
    lakhs = rf"[1-9]\d?(?:[{group}]\d\d)+[{group}]\d{{3}}"
    return re.compile(rf"(?:{thousands}|{lakhs}|\d*)(?:[{point}]\d*)?")


_DIGITS: dict[DecimalMark, re.Pattern[str]] = {
    "point": _digits_pattern(".", ","),
    "comma": _digits_pattern(",", "."),
}


@dataclass(frozen=True)
class Number:
    value: float
    symbol: str | None
    """The symbol is a currency or percent sign that stood beside the digits."""
    scale: Fraction = Fraction(1)
    """The scale is that of a word after the digits. The value is already multiplied by it."""


def parse_number(text: str, mark: DecimalMark | None) -> Number:
    """Read one finite number. With no `mark`, refuse one that the two marks read differently."""
    match, in_brackets = _match(text)
    if match is None or not _possible_marks(match["digits"]):
        raise CellError(f"{text!r} is not a number. Write digits, or leave the cell empty.")
    value = _only_value(text, match, "point" if isinstance(text, NumberCell) else mark)
    signs = [*match.group("sign", "inner_sign", "trailing_sign"), "-" * in_brackets]
    if sum(map(bool, signs)) > 1 or not math.isfinite(value):
        raise CellError(f"{text!r} is not a finite number. Correct it, or leave the cell empty.")
    value, symbol = -value if "-" in signs else value, match["before"] or match["after"]
    if match["scale"] and (scale := scale_of(match["scale"])):
        return Number(float(Fraction(str(value)) * scale), symbol, scale)
    return Number(value, symbol)


def _only_value(text: str, match: re.Match[str], mark: DecimalMark | None) -> float:
    marks = _possible_marks(match["digits"])
    if mark and mark not in marks:
        raise CellError(
            f"{text!r} does not use the decimal {mark} that the rest of the file does. "
            "Write all numbers one way."
        )
    values = {each: _value(match, each) for each in ([mark] if mark else marks)}
    low, high = min(values.values()), max(values.values())
    if low != high:
        raise CellReadingsError(
            f"{text!r} could be {low:g} or {high:g}, and nothing else in the file settles it.",
            *(Ask("decimal", each, hint=f"it is {value:g}") for each, value in values.items()),
        )
    return low


def infer_decimal_mark(cells: Iterable[str], *, point_is_usual: bool) -> DecimalMark | None:
    """Find the mark that the first telling text cell uses, or None where no cell tells.

    `1.234` alone is taken to have a decimal point where that is usual, as in a file separated
    by commas. `1,234` alone is never guessed at.
    """
    has_comma = False
    for cell in cells:
        if ("." in cell or "," in cell) and not isinstance(cell, NumberCell):
            match, _ = _match(cell)
            marks = _possible_marks(match["digits"]) if match else []
            if len(marks) == 1:
                return marks[0]
            has_comma |= bool(marks) and "," in cell
    return "point" if point_is_usual and not has_comma else None


def is_number(text: str) -> bool:
    match, _ = _match(text)
    if match and match["scale"] and re.fullmatch("10+", match["digits"]):
        return False  # `100 million` is more often a unit.
    return bool(match and _possible_marks(match["digits"]))


def _match(text: str) -> tuple[re.Match[str] | None, bool]:
    if not text.isascii():
        # Full-width digits are digits, but a superscript is a footnote mark.
        text = re.sub("[！-～]", lambda wide: unicodedata.normalize("NFKC", wide[0]), text)
        text = re.sub(r"\s", " ", text.translate(_PLAIN))
    if brackets := _BRACKETS.fullmatch(text):
        text = brackets[1] + brackets[2].strip()
    return _NUMBER.fullmatch(text), brackets is not None


def _possible_marks(digits: str) -> list[DecimalMark]:
    return [mark for mark, pattern in _DIGITS.items() if pattern.fullmatch(digits)]


def _value(match: re.Match[str], mark: DecimalMark) -> float:
    whole, _, fraction = match["digits"].partition("." if mark == "point" else ",")
    whole = re.sub(r"\D", "", whole)
    return float(f"{whole or 0}.{fraction or 0}{match['exponent'] or ''}")
