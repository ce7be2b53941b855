"""What every cell parser shares: the spellings of a missing value, and of a name."""

import re
import unicodedata
from functools import lru_cache

from etl.words import listed

MISSING = frozenset(listed("cells.missing"))


def is_missing(text: str) -> bool:
    return text.lower() in MISSING


@lru_cache(maxsize=1 << 12)
def slug(text: str) -> str:
    """`Price Year`, `price-year` and `priceYear` all become `price_year`."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", unicodedata.normalize("NFKC", text))
    return re.sub(r"[\W_]+", "_", spaced.casefold().replace("&", "")).strip("_")


@lru_cache(maxsize=1 << 12)
def words(text: str) -> str:
    """`CostOfRevenue` and `Cost of revenue:` both become `cost of revenue`."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKC", text))
    return re.sub(r"[\W_]+", " ", spaced.casefold().replace("&", " and ")).strip()
