"""Units as people write them (`CNY million`, `$/Wp`, `constant 2024 US$ per watt`)."""

import re
import unicodedata
from dataclasses import dataclass
from fractions import Fraction
from functools import cache

from etl.errors import CellError

_ISO_CURRENCIES = (
    "USD EUR CNY JPY GBP CHF CAD AUD NZD INR KRW TWD HKD SGD MYR THB VND IDR PHP PKR "
    "NOK SEK DKK ISK PLN CZK HUF RON BGN TRY RUB UAH ILS AED SAR EGP ZAR BRL MXN CLP COP PEN ARS"
)
CURRENCIES = {code.lower(): code for code in _ISO_CURRENCIES.split()} | {
    **dict.fromkeys(["$", "us$", "dollar", "dollars"], "USD"),
    **dict.fromkeys(["€", "euro", "euros"], "EUR"),
    **dict.fromkeys(["rmb", "yuan", "renminbi"], "CNY"),
    "£": "GBP",
    "yen": "JPY",
}
_SCALES = {
    word: Fraction(scale)
    for scale, words in {
        "1/100": "cent cents ct ¢",
        "1e3": "thousand thousands k 000 000s",
        "1e6": "million millions m mm mn mio mln",
        "1e9": "billion billions b bn",
    }.items()
    for word in words.split()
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
    **dict.fromkeys(["t", "mt", "tonne", "tonnes"], ("mass", Fraction(1000))),
    **dict.fromkeys(["oz", "toz", "ounce"], ("mass", Fraction("0.0311034768"))),
    **dict.fromkeys(["%", "percent", "pct"], ("share", Fraction(1))),
    **dict.fromkeys(["fraction", "ratio"], ("share", Fraction(100))),
    "index": ("index", Fraction(1)),
}
_FILLER = {"in", "of", "us", "troy", "peak", "dc", "nominal", "current", "prices", "year", "yr"}
_CONSTANT = {"constant", "real"}
_INDEX_BASE = re.compile(r"(?:index\W*)?[\d\s/–-]+= ?100\W*")
_TOKEN = re.compile(r"us\$|[$€£¢%/]|000s?\b|\d+|[^\W\d_]+|[^\s,.()\[\]'’_-]")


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
    plain = unicodedata.normalize("NFKC", text).lower().replace("_", " ")
    if _INDEX_BASE.fullmatch(plain):
        plain = "index"
    plain = re.sub(r"\b([kmb])(usd|eur|cny)\b", r"\1 \2", plain.replace("per cent", "percent"))
    plain = re.sub(r"\bus (?=cents?\b|¢)|\b(euro)(?=cent)", lambda m: f"{m[1] or 'usd'} ", plain)
    tokens = _TOKEN.findall(re.sub(r"\bper\b", "/", re.sub(r"watt[- ]hour", "watthour", plain)))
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
    scales = [_SCALES[word] for word in words if word in _SCALES]
    names = [word for word in words if word not in _SCALES]
    if len(names) != 1 or len(scales) > 1:
        return None
    scale = scales[0] if scales else Fraction(1)
    if names[0] in CURRENCIES:
        return Unit(("money",), (CURRENCIES[names[0]],), scale)
    if names[0] in _MEASURES:
        dimension, size = _MEASURES[names[0]]
        return Unit((dimension,), (), scale * size)
    return None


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
