"""Names of places, from ISO 3166 and the Unicode CLDR."""

import re
import unicodedata
from collections.abc import Iterable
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
    return _codes_by_name().get(_plain(without_members(name)))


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
