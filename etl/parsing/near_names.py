"""Known names that are like a given one."""

import difflib
import re
from collections.abc import Iterable
from itertools import takewhile

from etl.parsing.cells import words

_FIRM_WORDS = re.compile(
    r"\b(the|co|company|corp|corporation|inc|ltd|limited|llc|plc|ag|gmbh|holdings?|group|nyse|"
    r"nasdaq|solar|pv|energy|green|new|power|technology|technologies)\b|solar\b"
)
_FEWEST_LETTERS = 5
_LOOSELY = 0.5


def nearest_names(given: str, known: Iterable[str]) -> list[str]:
    """List the known names that are at all like the given one, the likest first."""
    names = {name.casefold(): name for name in known}
    near = difflib.get_close_matches(given.casefold(), names, n=len(names) or 1, cutoff=_LOOSELY)
    return [names[name] for name in near]


def near_firm_names(given: str, known: Iterable[str]) -> list[str]:
    """List the firms' names that differ from the given one only by a slip or words like `Ltd`."""
    own = _without_firm_words(given)
    near = [name for name in known if own and is_slip(own, _without_firm_words(name))]
    return list(dict.fromkeys([*nearest_names(given, near), *near]))


def is_slip(one: str, other: str) -> bool:
    """Say whether two names differ at most by a letter wrong, missing or swapped with the next.

    Names that differ in their first letter, a number or a lone letter are meant to differ.
    """
    first, second = (words(name).replace(" ", "") for name in (one, other))
    if first == second:
        return True
    same = len(list(takewhile(lambda pair: pair[0] == pair[1], zip(first, second, strict=False))))
    if not same or max(len(first), len(second)) < _FEWEST_LETTERS or _tags(one) != _tags(other):
        return False
    first, second = first[same:], second[same:]
    is_swap = first[:2] == second[:2][::-1] and first[2:] == second[2:]
    return is_swap or first[1:] in (second, second[1:]) or first == second[1:]


def _tags(name: str) -> list[str]:
    return re.findall(r"\d+|\b\w\w?\b", words(name))


def _without_firm_words(name: str) -> str:
    return _FIRM_WORDS.sub("", words(name)).strip()
