"""Names and signs of currencies, from ISO 4217 and the Unicode CLDR."""

import re
from functools import cache

from etl.words import groups

# The usual ones, which may be in any case. The libraries are slow to load, and asked only for
# others.
_USUAL_CODES = (
    "USD EUR CNY JPY GBP CHF CAD AUD NZD INR KRW TWD HKD SGD MYR THB VND IDR PHP PKR "
    "NOK SEK DKK ISK PLN CZK HUF RON BGN TRY RUB UAH ILS AED SAR EGP ZAR BRL MXN CLP COP PEN ARS"
)
CURRENCIES = {code.lower(): code for code in _USUAL_CODES.split()} | {
    name: code for code, names in groups("money.names").items() for name in names
}
SHARED_SIGNS = {"¥": ("CNY", "JPY"), "$": ("USD", "CAD", "AUD", "NZD", "SGD", "HKD", "TWD", "MXN")}
_MAY_NAME_ONE = re.compile(r"[^\x00-\x7f]|[A-Za-z]\$|\b[A-Z]{3}\b|[A-Za-z]{3} [A-Za-z]{3}")
# Codes that are more often English words.
_WORDS = {"ALL", "TOP", "CUP", "SOS", "MAD", "GEL", "BOB", "MOP", "AMD", "BAM"}


def with_codes(text: str) -> str:
    """Replace names such as `Canadian dollars` and `HK$` by their codes, each marked with ¤."""
    if not _MAY_NAME_ONE.search(text):
        return text
    pattern, codes = _spellings()

    def code(found: re.Match[str]) -> str:
        return f" ¤{codes[found[0].lower()]} "

    return pattern.sub(code, text)


def is_dollar(code: str) -> bool:
    """Tell whether a currency's own people write it as `$`."""
    return code in (*SHARED_SIGNS["$"], "CLP", "COP", "ARS")


def currency_of(word: str) -> str | None:
    return word[1:].upper() if word.startswith("¤") else CURRENCIES.get(word)


@cache
def _spellings() -> tuple[re.Pattern[str], dict[str, str]]:
    import pycountry
    from babel.numbers import get_currency_name, get_currency_symbol

    codes = {each.alpha_3 for each in pycountry.currencies if not each.alpha_3.startswith("X")}
    names: dict[str, str] = {}
    for code in sorted(codes | set(_USUAL_CODES.split())):
        spelled = [get_currency_name(code, count, "en") for count in (1, 2)]
        spelled += [get_currency_name(code, locale="zh"), get_currency_symbol(code, "en")]
        names |= {name.lower(): code for name in spelled if name not in (code, *SHARED_SIGNS)}
    by_length = "|".join(map(re.escape, sorted(names, key=len, reverse=True)))
    rare = sorted(codes - set(_USUAL_CODES.split()) - _WORDS)
    pattern = rf"(?<![A-Za-z¤])(?:(?i:{by_length})|{'|'.join(rare)})(?![A-Za-z])"
    return re.compile(pattern), names | {code.lower(): code for code in rare}
