"""Reading a title or a heading whole, for all that could change what its figures mean."""

import re
import unicodedata
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import lru_cache

from etl.parsing.cells import words
from etl.parsing.currencies import with_codes
from etl.parsing.units import Unit, parse_unit, scale_of
from etl.words import any_of, listed, pattern

_LONGEST_UNIT, _LONGEST_TEXT = 9, 120
_YEAR = r"(?:19|20)\d\d"
_LONE_YEAR = re.compile(rf"(?<![\d–-]){_YEAR}(?![\d–-])")
_CONSTANT_MONEY = re.compile(
    any_of("money.constant").replace("<year>", _YEAR).replace("<money>", any_of("money.usual"))
)
_BESIDE_THE_POINT = re.compile(any_of("phrases.beside_the_point"), re.IGNORECASE)
_SCALE_WORD = pattern("units.scale_hints")
_ALSO_WORDS = listed("units.also_words")
CHANGE = pattern("phrases.change")
"""This finds words for a rate of change, which is never a level."""


@dataclass
class Phrase:
    """A phrase is what one piece of text says of units and money."""

    text: str
    units: list[str] = field(default_factory=list)
    currencies: set[str] = field(default_factory=set)
    """Among the currencies, `$` is a dollar that may be any."""
    scales: set[Fraction] = field(default_factory=set)
    """The scales are those of sums of money."""
    price_years: set[int] = field(default_factory=set)
    is_constant: bool = False
    unclear_currency: str = ""
    unclear_scale: str = ""


@lru_cache(maxsize=1 << 12)
def read_phrase(text: str) -> Phrase:
    phrase = Phrase(text)
    plain = _BESIDE_THE_POINT.sub(" ", unicodedata.normalize("NFKC", text)).strip()
    plain = pattern("units.unspaced").sub(r" \g<0> ", plain)
    pieces = re.findall(r"[(\[]?[^\s_:;(\[]+", plain)[:_LONGEST_TEXT]
    rest, at = [], 0
    while at < len(pieces):
        taken = _take_unit(phrase, pieces, at) or _take_scale(phrase, pieces, at)
        rest += [] if taken else [pieces[at]]
        at += taken or 1
    left = " ".join(rest).lower()
    if found := pattern("money.unclear").search(left):
        phrase.unclear_currency = found[0]
    if found := _SCALE_WORD.search(left):
        phrase.unclear_scale = found[0]
    said = " ".join(found[0] for found in _CONSTANT_MONEY.finditer(plain.lower()))
    phrase.is_constant |= bool(said)
    phrase.price_years |= set(map(int, re.findall(_YEAR, said)))
    return phrase


def read_heading(text: str) -> Phrase:
    """Read a figure's own heading, in which a bare `real` or `constant` speaks of its money."""
    phrase = read_phrase(text)
    if phrase.price_years or not pattern("money.constant_in_heading").search(words(text)):
        return phrase
    return replace(phrase, is_constant=True, price_years=set(map(int, _LONE_YEAR.findall(text))))


def _take_unit(phrase: Phrase, pieces: list[str], at: int) -> int:
    """Take the longest unit that starts here, and count its pieces."""
    before = pieces[at - 1].lower() if at else ""
    if re.match(_YEAR, pieces[at]) and pattern("phrases.before_a_date").fullmatch(before):
        return 0
    for end in range(min(len(pieces), at + _LONGEST_UNIT), at, -1):
        text = " ".join(pieces[at:end])
        unit = parse_unit(text)
        if unit and not _is_only_a_word(text, unit, is_first=at == 0, is_last=end == len(pieces)):
            _add_unit(phrase, text, unit)
            return end - at
    return 0


def _is_only_a_word(text: str, unit: Unit, *, is_first: bool, is_last: bool) -> bool:
    """A lone `t` or `ratio` amid other words is only a word, and so is `try`."""
    is_weak = text.lower() in _ALSO_WORDS or not {"money", "power"} & {*unit.dimensions}
    return is_weak and (not is_last or (not is_first and unit.dimensions == ("mass",)))


def _add_unit(phrase: Phrase, text: str, unit: Unit) -> None:
    phrase.units.append(text.strip("()[], ") if text.count("(") < 2 else text)
    if len(unit.currencies) == 1:
        coded = with_codes(text).lower()
        is_named = "¤" in coded or pattern("money.of_the_us").search(coded)
        is_any_dollar = unit.currencies == ("USD",) and not is_named
        phrase.currencies.add("$" if is_any_dollar else unit.currencies[0])
        phrase.price_years |= {unit.price_year} if unit.price_year else set()
        phrase.is_constant |= unit.is_constant_money
    if unit.dimensions == ("money",) and unit.scale != 1:
        phrase.scales.add(unit.scale)


def _take_scale(phrase: Phrase, pieces: list[str], at: int) -> int:
    """Take a scale with no currency, such as `in thousands`. A bare number or letter is none."""
    for end in range(min(len(pieces), at + 4), at, -1):
        text = " ".join(pieces[at:end])
        if _SCALE_WORD.search(text.lower()) and (scale := scale_of(text)):
            before = pieces[at - 1] if at else ""
            if re.fullmatch(r"\d{1,3}", before):  # Such as `25 million`: it counts something else.
                return 0
            phrase.scales.add(scale)
            return end - at
    return 0
