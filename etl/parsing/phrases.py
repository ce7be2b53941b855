"""Reading a title or a heading whole, for all that could change what its figures mean."""

import re
import unicodedata
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache

from etl.parsing.currencies import UNCLEAR_MONEY, with_codes
from etl.parsing.units import parse_unit, scale_of

_LONGEST_UNIT, _LONGEST_TEXT = 9, 120
_YEAR = r"(?:19|20)\d\d"
_MONEY = r"(?:us ?\$|\$|€|£|usd|eur|cny|rmb|(?:us )?dollars|euros?|yuan)"
_CONSTANT_MONEY = re.compile(
    rf"\b(?:constant|real)\b[ (]*(?:{_YEAR}[ )]*)?(?:{_MONEY}|prices?|terms|money|values?|"
    rf"(?:\w+ )?(?:prices?|costs?)|\)|$)(?:\W+(?:of )?{_YEAR}\b(?![-–]))?"
    rf"|\b(?:constant|real)[ (]+{_YEAR}\b|(?:\bin |\bat |\(|^){_YEAR} ?(?:{_MONEY}|"
    r"prices\b(?! ?[a-z]))"
    rf"|{_MONEY} ?(?:of )?{_YEAR}\b(?![-–.,]?\d)|(?:price|base|dollar|currency) year\W+{_YEAR}"
    rf"|(?:inflation.adjusted|adjusted for inflation|deflated)(?:\W+(?:to )?{_YEAR}\b)?"
    rf"|today.s (?:money|{_MONEY})|(?:{_YEAR}年)?不变价"
)
_NOT_ABOUT_THE_FIGURES = re.compile(
    r"(?i)https?://\S+|,? ?\b(except|other than|unless)\b.*?(?=\)|$)|\S+ / shares( in \w+)?|"
    r"\bshares in \w+|\bnot (inflation.)?adjusted( for inflation)?|(?<![\d,.])[$€£][\d.,]*[1-9]"
    r"[\d.,]* (million|billion)|币种\W*"
)
_DATE_BEFORE = re.compile(
    r"(?i)(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\w*\.?|[qh]\d|\d+,|fy|to"
)
_SCALE_WORD = re.compile(
    r"\b(hundred|thousand|million|billion|trillion|lakh|crore|myriad|millon|milh[oõ]|milion|millia|millier|tausend)[a-z]*|"
    r"\b(mn|bn|mln|mio|mrd|tsd|wan)\b|['’]000|\b000s\b|[x×] ?10+\b|[万亿]|千(?![克瓦])"
)
CHANGE = re.compile(
    r"rates? of change|(%|percent(age)?|pct|annual|monthly) change|change,? (in )?\(?%|growth rate|"
    r"annual %|\b(yoy|y/y|mom|m/m|qoq|cagr)\b|year.(on|over).year|inflation rate|"
    r"(previous|preceding|last|prior) (year|month|period)\W*100|\brch_|grwth|annual growth|同比|"
    r"环比|增长率|上年"
)
"""Words for a rate of change, which is never a level."""


@dataclass
class Phrase:
    """What one piece of text says of units and money."""

    text: str
    units: list[str] = field(default_factory=list)
    currencies: set[str] = field(default_factory=set)
    """`$` for a dollar that may be any."""
    scales: set[Fraction] = field(default_factory=set)
    """Of sums of money."""
    price_years: set[int] = field(default_factory=set)
    is_constant: bool = False
    unclear_currency: str = ""
    unclear_scale: str = ""


@lru_cache(maxsize=1 << 12)
def read_phrase(text: str) -> Phrase:
    phrase = Phrase(text)
    plain = _NOT_ABOUT_THE_FIGURES.sub(" ", unicodedata.normalize("NFKC", text)).strip()
    # Chinese has no spaces, so its units are set apart first.
    plain = re.sub(r"(?:人民币)?[十百千万亿]*[美欧港日]?元(?:/[一-鿿\w]+)?", r" \g<0> ", plain)
    pieces = re.findall(r"[(\[]?[^\s_:;(\[]+", plain)[:_LONGEST_TEXT]
    rest, at = [], 0
    while at < len(pieces):
        taken = _take_unit(phrase, pieces, at) or _take_scale(phrase, pieces, at)
        rest += [] if taken else [pieces[at]]
        at += taken or 1
    left = " ".join(rest).lower()
    if found := UNCLEAR_MONEY.search(left):
        phrase.unclear_currency = found[0]
    if found := _SCALE_WORD.search(left):
        phrase.unclear_scale = found[0]
    said = " ".join(_CONSTANT_MONEY.findall(plain.lower()))
    phrase.is_constant |= bool(said)
    phrase.price_years |= set(map(int, re.findall(_YEAR, said)))
    return phrase


def _take_unit(phrase: Phrase, pieces: list[str], at: int) -> int:
    """The longest unit that starts here: how many pieces it has."""
    if at and re.match(_YEAR, pieces[at]) and _DATE_BEFORE.fullmatch(pieces[at - 1]):
        return 0
    for end in range(min(len(pieces), at + _LONGEST_UNIT), at, -1):
        text = " ".join(pieces[at:end])
        if not (unit := parse_unit(text)):
            continue
        # A lone `t` or `ratio` amid other words is only a word, and so is `try`.
        is_weak = text.lower() in ("try", "pen") or not {"money", "power"} & {*unit.dimensions}
        is_amid = end < len(pieces) or (at > 0 and unit.dimensions == ("mass",))
        if is_weak and is_amid:
            continue
        phrase.units.append(text.strip("()[], ") if text.count("(") < 2 else text)
        if len(unit.currencies) == 1:
            coded = with_codes(text).lower()
            is_any_dollar = unit.currencies == ("USD",) and not re.search(r"u\.?s|¤|美", coded)
            phrase.currencies.add("$" if is_any_dollar else unit.currencies[0])
            phrase.price_years |= {unit.price_year} if unit.price_year else set()
            phrase.is_constant |= unit.is_constant_money
        if unit.dimensions == ("money",) and unit.scale != 1:
            phrase.scales.add(unit.scale)
        return end - at
    return 0


def _take_scale(phrase: Phrase, pieces: list[str], at: int) -> int:
    """`in thousands`, with no currency. A bare number or letter is not taken for a scale."""
    for end in range(min(len(pieces), at + 4), at, -1):
        text = " ".join(pieces[at:end])
        if _SCALE_WORD.search(text.lower()) and (scale := scale_of(text)):
            before = pieces[at - 1] if at else ""
            if re.fullmatch(r"\d{1,3}", before):  # Such as `25 million`: it counts something else.
                return 0
            phrase.scales.add(scale)
            return end - at
    return 0
