"""What every cell parser shares: tidy text, and the spellings of a missing value."""

import re
import unicodedata
from functools import lru_cache

MISSING = {
    "…",
    "nat",
    "",
    ".",
    "..",
    "...",
    "-",
    "--",
    "---",
    "–",
    "—",
    "na",
    "n/a",
    "n.a.",
    "#n/a",
    "null",
}
_CONTROL = re.compile(r"\x1b\[[\d;]*m|[\x00-\x1f\x7f]")
_INVISIBLE = re.compile("[\u200b\u200e\u200f\ufeff]")


def tidy(text: str) -> str:
    """Without outer spaces or invisible marks, and with one spelling for each accented letter."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text))
    return " ".join((text if text.isprintable() else _CONTROL.sub(" ", text)).split())


def is_missing(text: str) -> bool:
    return text.lower() in MISSING


@lru_cache(maxsize=1 << 12)
def slug(text: str) -> str:
    """`Price Year`, `price-year` and `priceYear` all become `price_year`."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", unicodedata.normalize("NFKC", text))
    return re.sub(r"[\W_]+", "_", spaced.casefold().replace("&", "")).strip("_")
