"""Units as people write them (`CNY million`, `$/Wp`, `constant 2024 US$ per watt`)."""

import math
import re
import unicodedata
from dataclasses import dataclass
from fractions import Fraction
from functools import cache

from etl.errors import CellError
from etl.parsing.currencies import SHARED_SIGNS, currency_of, with_codes

_SCALES = {
    word: Fraction(scale)
    for scale, words in {
        "1/100": "cent cents ct ¢",
        "1e1": "ten tens 10",
        "1e2": "hundred hundreds 100",
        "1e3": "thousand thousands k 000 000s 1000 1000s tsd ths thous",
        "1e4": "10000",
        "1e5": "lakh lakhs lac lacs 100000",
        "1e6": "million millions m mm mn mio mln mil 1000000",
        "1e7": "crore crores cr",
        "1e8": "100000000",
        "1e9": "billion billions b bn bln mrd",
        "1e12": "trillion trillions tn",
    }.items()
    for word in words.split()
}
_CHINESE = {
    **{"单位": " ", ":": " ", "人民币元": " CNY ", "¤CNY 元": " CNY ", "元": " CNY ", "每": "/"},
    **{"千克": " kg ", "公斤": " kg ", "吨": " t ", "千瓦时": " kWh ", "千瓦": " kW "},
    **{"兆瓦": " MW ", "吉瓦": " GW ", "瓦": " W ", "克": " g "},
    **{"十": " ten ", "百": " hundred ", "千": " thousand ", "万": " 10000 ", "亿": " 100000000 "},
}
_PREFIXES = [("", ""), ("k", "kilo"), ("m", "mega"), ("g", "giga"), ("t", "tera")]
_MEASURES: dict[str, tuple[str, Fraction]] = {
    **{
        spelling: (dimension, Fraction(1000**power))
        for power, (short, long) in enumerate(_PREFIXES)
        for dimension, spellings in {
            "power": (f"{short}w", f"{short}wp", f"{short}wdc", f"{long}watt", f"{long}watts"),
            "energy": (f"{short}wh", f"{long}watthour", f"{long}watthours"),
        }.items()
        for spelling in spellings
    },
    **dict.fromkeys(["kg", "kilogram", "kilograms"], ("mass", Fraction(1))),
    **dict.fromkeys(["g", "gram", "grams"], ("mass", Fraction("1e-3"))),
    **dict.fromkeys(["mg", "milligram", "milligrams"], ("mass", Fraction("1e-6"))),
    **dict.fromkeys(["t", "mt", "tonne", "tonnes", "ton", "tons"], ("mass", Fraction(1000))),
    **dict.fromkeys(["oz", "toz", "ounce"], ("mass", Fraction("0.0311034768"))),
    **dict.fromkeys(["%", "percent", "pct"], ("share", Fraction(1))),
    **dict.fromkeys(["fraction", "ratio"], ("share", Fraction(100))),
    "index": ("index", Fraction(1)),
}
_FILLER = {"in", "of", "us", "troy", "peak", "dc", "nominal", "current", "prices", "year", "yr"}
_FILLER |= {"metric", "unit", "units"}
_CONSTANT = {"constant", "real"}
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
# Eurostat's names and codes for an index are among these.
_INDEX = re.compile(
    rf"\W*(?:index\W*)?(?:{_MONTH}\W*)?[\d\s/–-]+= ?100\W*|(?:annual|monthly) average index|"
    r"i\d\d|inx_?a_?avg"
)
_TOKEN = re.compile(r"us\$|¤[a-z]{3}|[$€£¢%/]|1?000s\b|\d+|[^\W\d_]+|[^\s,.()\[\]'’_-]")


@dataclass(frozen=True)
class Unit:
    dimensions: tuple[str, ...]
    """Top and bottom of the fraction, such as `("money", "power")`."""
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
    """The unit that `text` names, or None where any word of it is unknown."""
    plain = unicodedata.normalize("NFKC", text)
    return _parse(plain) or _parse(with_codes(plain))


def scale_of(word: str) -> Fraction | None:
    """Of a word such as `thousands` or `万`, or several such as `100 million`."""
    tokens = [token for token in _tokens(word) if token not in _FILLER]
    return _product(tokens) if tokens and all(token in _SCALES for token in tokens) else None


def _tokens(text: str) -> list[str]:
    if not text.isascii():
        for word, english in _CHINESE.items():
            text = text.replace(word, english)
    text = re.sub(r"\bT(EUR|CHF|USD)\b", r"k \1", text)
    plain = re.sub(r"\b([kmb])(usd|eur|cny)\b", r"\1 \2", text.lower().replace("_", " "))
    plain = re.sub(r"\bus (?=cents?\b|¢)|\b(euro)(?=cent)", lambda m: f"{m[1] or 'usd'} ", plain)
    plain = re.sub(r"\b1(?:0\^|e)(\d)\b", lambda power: "1" + "0" * int(power[1]), plain)
    plain = re.sub(r"(?<=\d)[,. ](?=000\b)", "", plain.replace("u.s.", "us"))
    plain = re.sub(r"watt[- ]hour", "watthour", plain.replace("per cent", "percent"))
    return _TOKEN.findall(re.sub(r"\bper\b", "/", plain))


def _parse(text: str) -> Unit | None:
    tokens = ["index"] if _INDEX.fullmatch(text.lower()) else _tokens(text)
    years = [int(token) for token in tokens if re.fullmatch(r"(19|20)\d\d", token)]
    words = [token for token in tokens if token not in _FILLER | _CONSTANT | set(map(str, years))]
    # Filler goes first, so a capacity in MW/year is left with an empty bottom.
    sides = [_parse_side(side.split()) for side in " ".join(words).strip("/ ").split("/")]
    known = [side for side in sides if side]
    if len(known) < len(sides) or len(sides) > 2 or len(years) > 1:
        return None
    return Unit(
        dimensions=tuple(side.dimensions[0] for side in known),
        currencies=tuple(code for side in known for code in side.currencies),
        scale=known[0].scale / (known[1].scale if known[1:] else 1),
        price_year=years[0] if years else None,
        is_constant_money=bool(years or _CONSTANT & set(tokens)),
    )


def _parse_side(words: list[str]) -> Unit | None:
    scale = _product([word for word in words if word in _SCALES])
    names = {currency_of(word) or word for word in words if word not in {*_SCALES, *SHARED_SIGNS}}
    # A sign may stand beside its currency, as in `CAD ($)`. On its own, $ is the US dollar.
    signs = [sign for sign in SHARED_SIGNS if sign in words]
    names = names or ({"USD"} if signs == ["$"] else set())
    if len(names) != 1 or scale is None or any(names - {*SHARED_SIGNS[sign]} for sign in signs):
        return None
    (name,) = names
    if name.isupper():
        return Unit(("money",), (name,), scale)
    if name in _MEASURES:
        dimension, size = _MEASURES[name]
        return Unit((dimension,), (), scale * size)
    return None


def _product(words: list[str]) -> Fraction | None:
    """`ten thousand` is one number, and `million thousand` none."""
    scales = [_SCALES[word] for word in words]
    if scales != sorted(set(scales)):
        return None
    return math.prod(scales, start=Fraction(1))


@cache
def convert_unit(text: str, standard: str, subject: str) -> Conversion:
    """How to get from `text` to `standard`, in which USD stands for any currency."""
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
