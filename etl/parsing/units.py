"""Units as people write them (`CNY million`, `$/Wp`, `constant 2024 US$ per watt`)."""

import math
import re
import unicodedata
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache

from etl.errors import CellError
from etl.parsing.currencies import SHARED_SIGNS, currency_of, with_codes
from etl.words import groups, listed, pattern, rewrites

_SCALES = {word: Fraction(size) for size, words in groups("units.scales").items() for word in words}
_MEASURES = {
    word: (dimension, Fraction(size))
    for dimension in ("power", "energy", "mass", "share", "index")
    for size, words in groups(f"units.measures.{dimension}").items()
    for word in words
}
_FILLER, _CONSTANT = set(listed("units.filler")), set(listed("units.constant"))
_RESPELLINGS = [(re.compile(old), new) for old, new in rewrites("units.respellings")]
_YEAR = re.compile(r"(19|20)\d\d")
_TOKEN = re.compile(r"us\$|¤[a-z]{3}|[$€£¢%/]|1?000s\b|\d+|[^\W\d_]+|[^\s,.()\[\]'’_-]")


@dataclass(frozen=True)
class Unit:
    dimensions: tuple[str, ...]
    """The dimensions are those of the top and the bottom, such as `("money", "power")`."""
    currencies: tuple[str, ...]
    scale: Fraction
    price_year: int | None = None
    is_constant_money: bool = False


@dataclass(frozen=True)
class Conversion:
    standard_unit: str
    factor: float


@cache
def parse_unit(text: str) -> Unit | None:
    """Read the unit that `text` names. The result is None where any word is unknown."""
    plain = unicodedata.normalize("NFKC", text)
    return _parse(plain) or _parse(with_codes(plain))


def scale_of(word: str) -> Fraction | None:
    """Give the scale of a word such as `thousands`, or of several such as `100 million`."""
    tokens = [token for token in _tokens(word) if token not in _FILLER]
    return _product(tokens) if tokens and all(token in _SCALES for token in tokens) else None


def scale_in(text: str) -> Fraction | None:
    """Give the scale that a unit's own words state, which is 1 for `MW` and 1000 for `kUSD`."""
    return _product([token for token in _tokens(text) if token in _SCALES])


def _tokens(text: str) -> list[str]:
    plain = text.lower().replace("_", " ")
    for old, new in _RESPELLINGS:
        plain = old.sub(new, plain)
    plain = re.sub(r"\b1(?:0\^|e)(\d)\b", lambda power: "1" + "0" * int(power[1]), plain)
    return _TOKEN.findall(re.sub(r"(?<=\d)[,. ](?=000\b)", "", plain))


def _parse(text: str) -> Unit | None:
    tokens = ["index"] if pattern("units.index").fullmatch(text.lower()) else _tokens(text)
    years = list(filter(_YEAR.fullmatch, tokens))
    unit = _parse_fraction([each for each in tokens if each not in {*_FILLER, *_CONSTANT, *years}])
    if unit is None or len(years) > 1:
        return None
    is_constant = bool(years or _CONSTANT & set(tokens))
    return replace(unit, price_year=int(years[0]) if years else None, is_constant_money=is_constant)


def _parse_fraction(words: list[str]) -> Unit | None:
    # Filler goes first, so a capacity in MW/year is left with an empty bottom.
    above, slash, below = " ".join(words).strip("/ ").partition("/")
    top = _parse_side(above.split())
    if not (top and slash):
        return top
    if not (bottom := _parse_side(below.split())):
        return None
    currencies = top.currencies + bottom.currencies
    return Unit(top.dimensions + bottom.dimensions, currencies, top.scale / bottom.scale)


def _parse_side(words: list[str]) -> Unit | None:
    scale = _product([word for word in words if word in _SCALES])
    name = _only_name(set(words) - _SCALES.keys())
    if name is None or scale is None:
        return None
    if name in _MEASURES:
        dimension, size = _MEASURES[name]
        return Unit((dimension,), (), scale * size)
    return Unit(("money",), (name,), scale) if name.isupper() else None


def _only_name(words: set[str]) -> str | None:
    """A sign may stand beside its currency, as in `CAD ($)`. On its own, $ is the US dollar."""
    if words == {"$"}:
        return "USD"
    signs = words & SHARED_SIGNS.keys()
    names = {currency_of(word) or word for word in words - signs}
    if len(names) != 1 or any(names - {*SHARED_SIGNS[sign]} for sign in signs):
        return None
    return names.pop()


def _product(words: list[str]) -> Fraction | None:
    """`ten thousand` is one number, and `million thousand` none."""
    scales = [_SCALES[word] for word in words]
    if scales != sorted(set(scales)):
        return None
    return math.prod(scales, start=Fraction(1))


@cache
def convert_unit(text: str, standard: str, subject: str) -> Conversion:
    """Work out how to get from `text` to `standard`, in which USD stands for any currency."""
    given, wanted = parse_unit(text), parse_unit(standard)
    assert wanted, standard
    if given is None or given.dimensions != wanted.dimensions:
        raise CellError(f"{text!r} is not a unit of {subject}. Use one like {standard}.")
    if len(given.currencies) == 2:
        if given.currencies.count("USD") != 1:
            raise CellError(f"{text!r} is not a rate against the dollar. Use one like {standard}.")
        standard = "/".join(given.currencies)
    elif given.currencies:
        standard = standard.replace("USD", given.currencies[0])
    return Conversion(standard, float(given.scale / wanted.scale))
