"""Names of places, from ISO 3166 and the Unicode CLDR."""

import re
import unicodedata
from collections.abc import Iterable
from datetime import date
from functools import cache

# The regions that the models read, however a file spells them.
_OURS = {"001": "World", "CN": "China", "US": "United States", "DE": "Germany", "EZ": "Euro area"}
# Spellings that publishers use and the standards lack.
_SPELLINGS = {
    "001": "global, worldwide, total world, world total, wld, 全球",
    "CN": "pr china, china pr, prc, mainland china, china mainland, peoples rep china, 中国大陆",
    "US": "us, usa, u s, u s a",
    "GB": "uk, great britain",
    "CD": "dr congo, congo dem rep",
    "HK": "hong kong sar, china hong kong sar",
    "LA": "lao pdr",
    "KR": "korea, korea rep, republic korea",
    "TW": "chinese taipei",
    "EZ": "euro area, euro zone",
    "EU": "eu, eu27, eu 27",
    "TR": "turkey",
}
_LANGUAGES = ("en", "zh", "de", "fr", "es")
_COMPOSITION = re.compile(r" \((?:EA|EU|EEA)\d+-\d{4},.*\)$")
_FOOTNOTE_MARK = re.compile(
    r"\s*(?:[(\[](?:\d|[a-z]|\*+)[)\]]|(?<![\d(])\d[)/])$|(?<=[a-z]{3})\d\d?$"
)
_STRAY_SIGNS = " ,;:*†‡#!?'\"¹²³⁴⁵⁶⁷⁸⁹⁰"
_ABBREVIATED = re.compile(r"[ .]\w{1,4}\.$")


@cache
def without_marks(name: str) -> str:
    """Strip stray punctuation from a name, and a footnote's mark from that of a known place."""
    bare = name.strip(_STRAY_SIGNS)
    if not _ABBREVIATED.search(bare):
        bare = bare.rstrip(_STRAY_SIGNS + ".")
    unmarked = _FOOTNOTE_MARK.sub("", bare)
    return unmarked if unmarked != bare and is_place(unmarked) else bare or name


def without_members(name: str) -> str:
    """Eurostat lists a union's enlargements after its name."""
    return _COMPOSITION.sub("", name)


def is_place(name: str) -> bool:
    return place_code(name) is not None


def same_place(name: str, in_use: Iterable[str]) -> str | None:
    """The spelling that is already in use for this place, if there is one."""
    if name in _OURS.values():
        return name
    if (code := place_code(name)) is None:
        return None
    return _OURS.get(code) or next((each for each in in_use if place_code(each) == code), None)


def place_of_code(code: str) -> str:
    """For a column that is known to hold ISO codes, in which `DE` can only be Germany."""
    from babel import Locale

    return _OURS.get(code) or str(Locale("en").territories.get(code, code))


@cache
def place_code(name: str) -> str | None:
    if re.fullmatch("[A-Z]{3}", name) and (code := _three_letter_codes().get(name)):
        return code
    return _codes_by_name().get(_plain(without_members(without_marks(name))))


@cache
def english_names() -> tuple[str, ...]:
    """List the usual English name of every place."""
    from babel import Locale

    return tuple(place_of_code(str(code)) for code in Locale("en").territories)


@cache
def currencies_of(name: str) -> tuple[str, ...]:
    """List the currencies that a country has had, with its present one last."""
    from babel.numbers import get_territory_currencies

    if (code := place_code(name)) is None:
        return ()
    if code in ("EZ", "EU"):
        return ("EUR",)
    return tuple(get_territory_currencies(code, date.min, date.max))


def country_of_currency(currency: str) -> str | None:
    """Name the place that issues a currency. Its ISO code starts with the country's."""
    country = _OURS["EZ"] if currency == "EUR" else place_of_code(currency[:2])
    return country if currency in currencies_of(country) else None


def _plain(name: str) -> str:
    letters = unicodedata.normalize(
        "NFKD", re.sub(r"['’]|(?<=\b\w)\.(?=\w\b)", "", name).casefold()
    )
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return " ".join(
        word for word in re.findall(r"[^\W_]+", bare) if word not in ("the", "of", "and")
    )


@cache
def _three_letter_codes() -> dict[str, str]:
    import pycountry

    return {country.alpha_3: country.alpha_2 for country in pycountry.countries}


@cache
def _codes_by_name() -> dict[str, str]:
    import pycountry
    from babel import Locale

    names = [
        (name, code)
        for language in reversed(_LANGUAGES)
        for code, name in Locale(language).territories.items()
    ]
    for country in pycountry.countries:
        names += [
            (getattr(country, field, ""), country.alpha_2) for field in ("name", "official_name")
        ]
    names += [(name, code) for code, others in _SPELLINGS.items() for name in others.split(", ")]
    return {_plain(name): code for name, code in names if name}
